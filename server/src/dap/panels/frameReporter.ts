// The bus log as the bus view shows it, in pieces small enough to keep the adapter responsive.
import { opcodeText } from '../../hardware/opcodes';
import type { Assembly } from '../../language/sequences/assembly';
import type { Place } from '../../language/textFile';
import type { BusFrame, BusOrigin, PackedField, PackedShift } from '../../protocol/panelsBus';
import type { LogUpdate } from '../../protocol/panelsLog';
import type { BusLog, LoggedFrame, LoggedShift } from '../../runtime/busLog';
import { summarizeFrame } from '../../simulator/devices/device';
import { RAW_NAME } from '../../runtime/host';
import { hexOf, logUpdate, rounded, sourceLine } from './encoding';

export class FrameReporter {
  private readonly origins: BusOrigin[] = [];
  private originsSent = 0;
  /** By file, and then by offset. */
  private readonly statementOrigins = new Map<Place['file'], Map<number, number>>();
  /** By sequence, whatever its arguments, and then by slot and opcode. */
  private readonly opcodeOrigins = new Map<Assembly['sequence'] | undefined, number[]>();
  /** The client has the frames from `first` up to `sent`, of which those below `valid` still hold. */
  private first = 0;
  private sent = 0;
  private valid = 0;

  /** If more than `most` frames wait to be sent, gives up all but the latest `most` of the run. */
  skipTo(most: number, log: BusLog): void {
    this.noteChanges(log);
    if (log.frameCount - this.valid > most) this.first = this.valid = log.frameCount - most;
  }

  /** Undefined if the client has it all. */
  nextPiece(log: BusLog, mostItems: number): LogUpdate | undefined {
    this.noteChanges(log);
    const from = this.valid;
    if (from === log.frameCount && from === this.sent) return undefined;
    const frames: BusFrame[] = [];
    for (let items = 0; this.valid < log.frameCount && items < mostItems; this.valid++) {
      const frame = log.frame(this.valid);
      frames.push(this.pack(frame));
      items += 1 + frame.shifts.length;
    }
    this.sent = this.valid;
    return logUpdate(this.first, from, frames);
  }

  /** The origins that the client lacks. A log has one for each frame, so each is sent only once. */
  takeNewOrigins(): BusOrigin[] {
    const added = this.origins.slice(this.originsSent);
    this.originsSent = this.origins.length;
    return added;
  }

  private noteChanges(log: BusLog): void {
    this.first = Math.max(Math.min(this.first, log.frameCount), log.firstFrame);
    this.valid = Math.max(Math.min(this.valid, log.takeChanges()), this.first);
  }

  private pack(frame: LoggedFrame): BusFrame {
    const { engine, startNs, endNs, startMoment, sequence, problems } = frame;
    const shifts = frame.shifts.map((shift): PackedShift => [
      rounded(shift.startNs - startNs),
      shift.length,
      shift.bitNs,
      this.opcodeOrigin(sequence, shift),
      shift.moment - startMoment,
    ]);
    const fields = frame.length > 0 ? frame.device?.fields?.(frame) : undefined;
    return {
      engine,
      startNs: rounded(startNs),
      durationNs: rounded((endNs ?? startNs) - startNs),
      open: endNs === undefined || undefined,
      moment: startMoment,
      steps: frame.endMoment - startMoment,
      writeCycleNs: rounded(frame.writeCycleNs) || undefined,
      summary: summarizeFrame(frame),
      origin: this.statementOrigin(frame.statement),
      mosi: hexOf(frame.mosi),
      miso: hexOf(frame.miso),
      shifts,
      fields: fields?.map(({ role, bytes, text }): PackedField => [role, bytes, text]),
      problems: problems.length > 0 ? [...problems] : undefined,
    };
  }

  private statementOrigin(statement: Place): number {
    const { file, start } = statement;
    let known = this.statementOrigins.get(file);
    if (!known) this.statementOrigins.set(file, (known = new Map()));
    let origin = known.get(start);
    if (origin === undefined) {
      const text = file.textAt(statement);
      origin = this.origins.push({ text, source: sourceLine(statement) }) - 1;
      known.set(start, origin);
    }
    return origin;
  }

  private opcodeOrigin(assembly: Assembly | undefined, { index, byte }: LoggedShift): number {
    let known = this.opcodeOrigins.get(assembly?.sequence);
    if (!known) this.opcodeOrigins.set(assembly?.sequence, (known = []));
    return (known[(index << 8) | byte] ??=
      this.origins.push({
        text: opcodeText(byte),
        slot: `${assembly?.name ?? RAW_NAME}[${index}]`,
        source: assembly && sourceLine(assembly.placeOf(index)),
      }) - 1);
  }
}
