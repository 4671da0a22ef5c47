// The panels' images and waveforms, to and from files.
import { encodeImage } from '../../formats/image';
import { VcdWriter } from '../../formats/vcd';
import { openAtomically, type PendingFile } from '../../node/atomicWrite';
import { readImage } from '../../node/diskFiles';
import { reasonFor } from '../../node/readFile';
import type { PanelRequests } from '../../protocol/panels';
import type { BusFrame } from '../../protocol/panelsBus';
import { EMPTY_LOG, updatedLog, type Log } from '../../protocol/panelsLog';

type Handlers = {
  [Command in keyof PanelRequests]: (
    args: PanelRequests[Command]['args'],
  ) => Promise<PanelRequests[Command]['result']> | PanelRequests[Command]['result'];
};

export const FILE_REQUESTS: Handlers = {
  'spiseq/panelReadImage': ({ path, size }) => ({
    data: Buffer.from(readImage(path, size)).toString('base64'),
  }),

  'spiseq/panelSaveImage': ({ path, data }) =>
    save(path, (write) => write(encodeImage(Buffer.from(data, 'base64'), path))),

  'spiseq/panelSaveVcd': async ({ path, engine, frames }) => {
    let log: Log<BusFrame> = EMPTY_LOG;
    for (const update of frames) log = await updatedLog(log, update);
    return save(path, (write) => {
      const writer = new VcdWriter(write);
      for (const frame of log.entries) if (frame.engine === engine) draw(frame, writer);
      writer.end();
    });
  },
};

function save(path: string, fill: (write: PendingFile['write']) => void): object {
  let file: PendingFile | undefined;
  try {
    file = openAtomically(path);
    fill(file.write);
    file.commit();
    return {};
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
