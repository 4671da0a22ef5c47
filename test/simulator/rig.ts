// A board with a host that works the registers directly, and a record of all that came of it.
import { ALL_PORTS_TO_FSI, DEFAULT_ENGINE, type RouteName } from '../../server/src/hardware/board';
import type { FsiFault } from '../../server/src/hardware/fsi';
import { hexBytes } from '../../server/src/hardware/notation';
import { Offset, STATUS, type RegisterName } from '../../server/src/hardware/registers';
import { TARGETS, type TargetName } from '../../server/src/hardware/targets';
import { fieldOf, valueOf, wordOf } from '../../server/src/hardware/word';
import { Host } from '../../server/src/runtime/host';
import { explainNotice } from '../../server/src/runtime/explain/notices';
import { initialRunState } from '../../server/src/runtime/state';
import type { DeviceSetup } from '../../server/src/simulator/devices';
import type { RouteDetail } from '../../server/src/simulator/events';
import { initialSystemState, System, type SystemState } from '../../server/src/simulator/system';

export interface RigOptions {
  target?: TargetName;
  via?: RouteName;
  devices?: DeviceSetup[];
  faults?: FsiFault[];
  fsiOverheadNs?: number;
  /** To go on from, in place of a new one. */
  state?: SystemState;
}

export function bytes(hex: string) {
  return new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
}

export class Rig {
  readonly board;
  readonly link;
  readonly notices: { code: string; message: string }[] = [];
  readonly details: RouteDetail[] = [];
  private readonly sent: number[][] = [];
  engine = DEFAULT_ENGINE;

  constructor({
    target = 'p10',
    via = 'scom',
    devices,
    faults,
    fsiOverheadNs,
    state: given,
  }: RigOptions = {}) {
    const state =
      given ??
      initialSystemState({
        target: TARGETS[target],
        devices,
        faults,
        portMux: via === 'fsi2spi' ? ALL_PORTS_TO_FSI : 0,
      });
    this.board = new System(TARGETS[target], state, {
      listener: {
        noticed: (notice) =>
          this.notices.push({ code: notice.code, message: explainNotice(notice, this.link) }),
        selected: () => this.sent.push([]),
        shifted: ({ engine, mosi, length }) => {
          if (state.engines[engine].bus.selected)
            this.sent.at(-1)!.push(...mosi.subarray(0, length));
        },
        routeDetail: (detail) => this.details.push(detail),
      },
    });
    this.link = new Host(this.board, initialRunState(state, 'program'), { via, fsiOverheadNs });
  }

  get controller() {
    return this.board.controller(this.engine);
  }

  get codes() {
    return this.notices.map(({ code }) => code);
  }

  /** What each frame has sent, as `03 00 01 00`. */
  get frames() {
    return this.sent.map((frame) => hexBytes(new Uint8Array(frame)));
  }

  /** `execute, wait, 2, rdrFull`: the two states, the index, and each flag that is set. */
  get status() {
    const word = this.controller.peek(Offset.status);
    const states = [STATUS.sequencer, STATUS.shifter, STATUS.index];
    const flags = Object.entries(STATUS).filter(
      ([, field]) => !states.includes(field) && fieldOf(word, field) > 0,
    );
    return [
      ...states.map((field) => field.names?.[fieldOf(word, field)] ?? fieldOf(word, field)),
      ...flags.map(([name]) => name),
    ].join(', ');
  }

  read(register: RegisterName) {
    const value = this.link.read(this.engine, Offset[register]);
    this.settle();
    return valueOf(value);
  }

  write(register: RegisterName, value: bigint) {
    this.link.write(this.engine, Offset[register], wordOf(value));
    this.settle();
    return this;
  }

  /** A failure is a notice, and reads as all ones. */
  getCfam(address: number) {
    return this.overFsi(() => this.link.getCfam(address)) ?? 0xffff_ffff;
  }

  putCfam(address: number, word: number) {
    this.overFsi(() => this.link.putCfam(address, word));
  }

  private overFsi<T>(access: () => T) {
    try {
      return access();
    } catch (error) {
      this.link.routeFailed(error);
      return undefined;
    }
  }

  settle() {
    this.board.settle();
  }
}

/** A rig whose device is a stub with these answers queued. */
export function stubRig(replies: Uint8Array, options: RigOptions = {}) {
  const rig = new Rig({
    devices: [{ kind: 'stub', engine: DEFAULT_ENGINE, select: 1 }],
    ...options,
  });
  rig.controller.bus.devices[0].queue!(replies);
  return rig;
}

export const WORD = 0xa0a1a2a3a4a5a6a7n;
export const ECC_OFF = 0x0344000200000000n;

export interface Setup extends RigOptions {
  counter?: bigint;
  mm?: bigint;
  clock?: bigint;
  /** By default 01, 02, 03 and so on, so that a byte tells when it was clocked. */
  replies?: Uint8Array;
}

/** A rig with a stub, whose sequencer has been started on these opcodes by writing `WORD`. */
export function started(opcodes: string, setup: Setup = {}) {
  const { counter = 0n, mm = 0n, clock = ECC_OFF, replies, ...options } = setup;
  return stubRig(replies ?? new Uint8Array(255).map((_, i) => i + 1), options)
    .write('clock', clock)
    .write('seq', BigInt(`0x${opcodes.replaceAll(' ', '').padEnd(16, '0')}`))
    .write('counter', counter)
    .write('mm', mm)
    .write('tdr', WORD);
}
