// A BMC over a simulated machine, with no program, and a record of all that it does.
import { describeFailedBoot } from '../../server/src/bmc/hostPower';
import { fullPath } from '../../server/src/bmc/objects/tree';
import { sampleSeeproms } from '../../server/src/bmc/sampleBoard';
import type { Timing } from '../../server/src/hardware/board';
import type { FsiFault } from '../../server/src/hardware/fsi';
import { DEFAULT_OCC, type OccSetup } from '../../server/src/hardware/occBoard';
import { TARGETS, type TargetName } from '../../server/src/hardware/targets';
import { Host } from '../../server/src/runtime/host';
import { bmcOf } from '../../server/src/runtime/libraries/bmcPort';
import { initialRunState } from '../../server/src/runtime/state';
import type { RouteDetail } from '../../server/src/simulator/events';
import { finish } from '../../server/src/simulator/steps';
import { initialSystemState, System } from '../../server/src/simulator/system';

export const CPU = 'inventory/system/chassis/motherboard/dcm0/cpu0';

export interface BmcRigOptions {
  target?: TargetName;
  timing?: Timing;
  occ?: Partial<OccSetup>;
  faults?: FsiFault[];
}

export class BmcRig {
  readonly system;
  readonly fsi;
  readonly bmc;
  readonly notices: string[] = [];
  readonly failedBoots: string[] = [];

  constructor({ target = 'p10', timing, occ, faults }: BmcRigOptions = {}) {
    const board = { target: TARGETS[target], devices: sampleSeeproms(), faults };
    const state = initialSystemState({ ...board, occ: { ...DEFAULT_OCC, ...occ } });
    const listener = { noticed: ({ code }: { code: string }) => this.notices.push(code) };
    this.system = new System(board.target, state, { listener, timing });
    const host = new Host(this.system, initialRunState(state, 'program'), { via: 'scom' });
    this.fsi = host.fsi;
    this.bmc = bmcOf(host, {
      bootFailed: (failure) => this.failedBoots.push(describeFailedBoot(failure)),
    });
  }

  /** Starts to collect the details of all traffic. */
  traced() {
    const details: RouteDetail[] = [];
    this.system.listener.routeDetail = (detail) => details.push(detail);
    return details;
  }

  poke(engine: number, address: number, bytes: ArrayLike<number>) {
    const { memories } = this.system.controller(engine).bus.devices[0];
    memories.array = memories.array.with(address, Uint8Array.from(bytes));
    return this;
  }

  flip(engine: number, address: number, bits: number) {
    const { memories } = this.system.controller(engine).bus.devices[0];
    return this.poke(engine, address, [memories.array.byteAt(address) ^ bits]);
  }

  power(transition: 'On' | 'Off' | 'Reboot') {
    finish(this.bmc.requestHost(transition));
    return this;
  }

  tree(path: string) {
    return finish(this.bmc.objectsFor(fullPath(path)));
  }

  properties(path: string) {
    return this.tree(path).object(fullPath(path)).properties;
  }

  /** Of an enumeration's value, it gives only the last word. */
  get(path: string, name: string) {
    const value = this.tree(path).property(fullPath(path), name);
    return typeof value === 'string' && value.startsWith('xyz.') ? value.split('.').at(-1) : value;
  }

  set(path: string, name: string, value: unknown) {
    finish(this.tree(path).set(fullPath(path), { [name]: value }));
    return this;
  }

  call(path: string, action: string) {
    this.tree(path).call(fullPath(path), action);
    return this;
  }

  get host() {
    return this.get('state/host0', 'CurrentHostState');
  }

  /** The last word of each entry's message. */
  get log() {
    return this.bmc.state.log.entries.map(({ message }) => message.split('.').at(-1));
  }

  hwmon(name: string) {
    return finish(this.bmc.occ.read(name));
  }
}
