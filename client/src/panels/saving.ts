// Writes the bus view's waveform to a file. It needs no debug adapter, so it works after a run.
import { VcdWriter } from '../../../server/src/formats/vcd';
import { openAtomically, type PendingFile } from '../../../server/src/node/atomicWrite';
import { reasonFor } from '../../../server/src/node/readFile';
import type { BusFrame } from '../../../server/src/protocol/panelsBus';
import {
  EMPTY_LOG,
  updatedLog,
  type Log,
  type LogUpdate,
} from '../../../server/src/protocol/panelsLog';

/** Saves the frames of one engine as a Value Change Dump. */
export async function saveVcd(path: string, engine: number, frames: LogUpdate[]): Promise<void> {
  let log: Log<BusFrame> = EMPTY_LOG;
  for (const update of frames) log = await updatedLog(log, update);
  save(path, (write) => {
    const writer = new VcdWriter(write);
    for (const frame of log.entries) if (frame.engine === engine) draw(frame, writer);
    writer.end();
  });
}

function save(path: string, fill: (write: PendingFile['write']) => void): void {
  let file: PendingFile | undefined;
  try {
    file = openAtomically(path);
    fill(file.write);
    file.commit();
  } catch (error) {
    throw new Error(`Cannot write ${path}: ${reasonFor(error)}.`, { cause: error });
  } finally {
    file?.discard();
  }
}

function draw(frame: BusFrame, writer: VcdWriter): void {
  const mosi = Buffer.from(frame.mosi, 'hex');
  const miso = Buffer.from(frame.miso, 'hex');
  writer.select(frame.startNs);
  let done = 0;
  for (const [afterSelectNs, length, bitNs] of frame.shifts) {
    const startNs = frame.startNs + afterSelectNs;
    writer.shift({ startNs, bitNs, length, mosi: mosi.subarray(done), miso: miso.subarray(done) });
    done += length;
  }
  if (!frame.open) writer.deselect(frame.startNs + frame.durationNs);
}
