// A run as a log: statements, the accesses under each, the opcodes under those, and the frames.
import type { DeviceKind } from '../hardware/board';
import { duration, hex, hexBytes, hexWord } from '../hardware/notation';
import { opcodeText } from '../hardware/opcodes';
import { registerNameAt } from '../hardware/registers';
import type { Place } from '../language/textFile';
import type { RouteDetail, Transfer } from '../simulator/events';
import { explainStall } from './explain/stall';
import { summarizeFrame } from '../simulator/devices/seeprom/summary';
import type { Machine } from './machine';
import type { HostAccess, Observer, OpcodeStep } from './observer';

/** Enough to tell what a frame was. */
const BYTES_KEPT = 256;

interface OpenFrame {
  readonly device: DeviceKind | undefined;
  readonly mosi: number[];
  readonly miso: number[];
  length: number;
}

export interface TraceOptions {
  /** Also show the FSI frames and chip-op words of each access. */
  readonly unfold: boolean;
  readonly nameOf: (path: string) => string;
}

export class Trace implements Observer {
  readonly routeDetail: Observer['routeDetail'];
  private machine!: Machine;
  private readonly frames = new Map<number, OpenFrame>();
  /** These come to light during an access or an opcode, and are written after its line. */
  private readonly afterwards: (() => void)[] = [];
  private moved = '';

  constructor(
    private readonly write: (line: string) => void,
    private readonly options: TraceOptions,
  ) {
    if (options.unfold)
      this.routeDetail = (detail) => this.afterwards.push(() => this.unfold(detail));
  }

  attached(machine: Machine): void {
    this.machine = machine;
  }

  statementStarts(statement: Place): void {
    const { file, start } = statement;
    this.line(
      0,
      `${this.options.nameOf(file.path)}:${file.lineNumberAt(start) + 1}: ${file.textAt(statement)}`,
    );
  }

  delayed(ns: number): void {
    this.line(1, `${duration(ns)} have passed`);
  }

  accessed(access: HostAccess): void {
    this.line(1, describeAccess(access), access.startNs);
    this.catchUp();
  }

  opcodeTried({ engine, index, byte }: OpcodeStep): void {
    const held = explainStall(this.machine.system.controller(engine));
    const opcode = `${this.machine.slotName(engine, index)} ${opcodeText(byte)}`;
    const effect = held?.reason ?? this.moved;
    this.line(2, effect ? `${opcode}: ${effect}` : opcode);
    this.moved = '';
    this.catchUp();
  }

  selected(engine: number, line: number): void {
    const device = this.machine.system.controller(engine).bus.deviceOn(line)?.kind;
    this.frames.set(engine, { device, mosi: [], miso: [], length: 0 });
  }

  shifted({ engine, length, mosi, miso }: Transfer): void {
    const [sent, received] = [mosi.subarray(0, length), miso.subarray(0, length)];
    this.moved = `out ${hexBytes(sent)}, in ${hexBytes(received)}`;
    const frame = this.frames.get(engine);
    if (!frame) return;
    frame.length += length;
    if (frame.mosi.length >= BYTES_KEPT) return;
    frame.mosi.push(...sent);
    frame.miso.push(...received);
  }

  deselected(engine: number): void {
    const frame = this.frames.get(engine)!;
    this.frames.delete(engine);
    const summary = summarizeFrame({
      ...frame,
      mosi: new Uint8Array(frame.mosi),
      miso: new Uint8Array(frame.miso),
    });
    this.afterwards.push(() => this.line(2, `frame on engine ${engine}: ${summary}`));
  }

  noticed(code: string, message: string): void {
    this.afterwards.push(() => this.line(2, `${code}: ${message}`));
  }

  private unfold({ layer, direction, timeNs, raw, meaning }: RouteDetail): void {
    const arrow = direction === 'request' ? '>' : '<';
    this.line(
      layer === 'sbe' ? 2 : 3,
      `${layer.toUpperCase()} ${arrow} ${raw}  ${meaning}`,
      timeNs,
    );
  }

  private catchUp(): void {
    for (const write of this.afterwards.splice(0)) write();
  }

  private line(depth: number, text: string, timeNs = this.machine.state.system.timeNs): void {
    this.write(`${(timeNs / 1000).toFixed(3).padStart(11)} us  ${'  '.repeat(depth)}${text}`);
  }
}

/** `write engine 2 seq 0x1134481000000000` */
export function describeAccess({
  space,
  direction,
  engine,
  address,
  value,
  wait,
}: HostAccess): string {
  const verb = direction.padEnd(5);
  if (space === 'cfam') return `${verb} cfam ${hex(address, 4)} ${hex(value.lo >>> 0, 8)}`;
  const purpose = wait ? `  wait ${wait.condition} ${wait.index ?? ''}`.trimEnd() : '';
  return `${verb} engine ${engine} ${registerNameAt(address).padEnd(7)} ${hexWord(value)}${purpose}`;
}
