// A run as a log: statements, the accesses under each, the opcodes under those, and the frames.
import { duration, hex, hexBytes, hexWord } from '../hardware/notation';
import { opcodeText } from '../hardware/opcodes';
import { registerNameAt } from '../hardware/registers';
import type { Place } from '../language/textFile';
import { kindOnWire, summarizeFrame, type DeviceKind } from '../simulator/devices/device';
import type { OpcodeStep, RouteDetail, Transfer } from '../simulator/events';
import { NO_ENGINE } from '../simulator/system';
import { explainStall } from './explain/stall';
import type { HostAccess, Observer, RunView } from './observer';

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
  private run!: RunView;
  private readonly frames = new Map<number, OpenFrame>();
  /** Lines that come to light during an opcode, and are written after its own. */
  private readonly afterOpcode: string[] = [];
  /** Likewise for an access. An FSI retry or a mapped read has whole opcodes within it. */
  private readonly afterAccess: string[] = [];
  private moved = '';

  constructor(
    private readonly write: (line: string) => void,
    private readonly options: TraceOptions,
  ) {}

  attached(run: RunView): void {
    this.run = run;
  }

  statementStarts(statement: Place): void {
    const { file, start } = statement;
    const where = `${this.options.nameOf(file.path)}:${file.lineNumberAt(start) + 1}`;
    this.flush();
    this.write(this.line(0, `${where}: ${file.textAt(statement)}`));
  }

  delayed(ns: number): void {
    this.write(this.line(1, `${duration(ns)} have passed`));
  }

  accessed(access: HostAccess): void {
    this.write(this.line(1, describeAccess(access), access.startNs));
    this.flush();
  }

  opcodeTried({ engine, index, byte }: OpcodeStep): void {
    const { run } = this;
    const controller = run.system.controller(engine);
    // With `overlap` timing an opcode that takes time is tried twice, and is shown when it ends.
    if (controller.state.busyUntilNs > 0) return;
    const opcode = `${run.slotName(engine, index)} ${opcodeText(byte)}`;
    const effect = explainStall(controller)?.reason ?? this.moved;
    this.moved = '';
    this.afterAccess.push(
      this.line(2, effect ? `${opcode}: ${effect}` : opcode),
      ...this.afterOpcode.splice(0),
    );
    if (run.steppingEngine !== NO_ENGINE) this.flush();
  }

  selected(engine: number, line: number): void {
    const device = kindOnWire(this.run.system.controller(engine).bus.deviceOn(line));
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
    this.afterOpcode.push(this.line(2, `frame on engine ${engine}: ${summary}`));
  }

  noticed(code: string, message: string): void {
    this.afterOpcode.push(this.line(2, `${code}: ${message}`));
    // A failed CFAM access is reported after its own line, and ends the run.
    if (code === 'route-error' && this.afterAccess.length === 0) this.flush();
  }

  routeDetail({ layer, direction, timeNs, raw, meaning }: RouteDetail): void {
    const arrow = direction === 'request' ? '>' : '<';
    if (layer === 'occ') this.write(this.line(1, `OCC ${arrow} ${meaning}`));
    if (layer === 'occ' || !this.options.unfold) return;
    const text = `${layer.toUpperCase()} ${arrow} ${raw}  ${meaning}`;
    this.afterAccess.push(
      ...this.afterOpcode.splice(0),
      this.line(layer === 'fsi' ? 3 : 2, text, timeNs),
    );
  }

  private flush(): void {
    for (const line of [...this.afterAccess.splice(0), ...this.afterOpcode.splice(0)])
      this.write(line);
  }

  private line(depth: number, text: string, timeNs = this.run.system.timeNs): string {
    return `${(timeNs / 1000).toFixed(3).padStart(11)} us  ${'  '.repeat(depth)}${text}`;
  }
}

/** `write engine 2 seq 0x1134481000000000` */
function describeAccess({
  space,
  direction,
  engine,
  address,
  value,
  wait,
  text,
}: HostAccess): string {
  if (text !== undefined) return text;
  const verb = direction.padEnd(5);
  if (space === 'cfam') return `${verb} cfam ${hex(address, 4)} ${hex(value.lo >>> 0, 8)}`;
  if (space !== 'register') return `${verb} ${space} ${hex(address, 8)} ${hexWord(value)}`;
  const purpose = wait ? `  wait ${wait.condition} ${wait.index ?? ''}`.trimEnd() : '';
  return `${verb} engine ${engine} ${registerNameAt(address).padEnd(7)} ${hexWord(value)}${purpose}`;
}
