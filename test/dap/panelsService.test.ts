import fc from 'fast-check';
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { bytesAt } from '../../client/src/panels/chips';
import { RunCopy } from '../../client/src/panels/runCopy';
import { saveVcd } from '../../client/src/panels/saving';
import { PanelService } from '../../server/src/dap/panels';
import { FRAMES_AT_ABORT } from '../../server/src/dap/panels/runReporter';
import { VcdRecorder, VcdWriter } from '../../server/src/formats/vcd';
import { analyze } from '../../server/src/language/program';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { DiskFiles } from '../../server/src/node/diskFiles';
import { EMPTY_LOG, updatedLog } from '../../server/src/protocol/panelsLog';
import { AccessLog, ACCESSES_KEPT } from '../../server/src/runtime/accessLog';
import { BusLog } from '../../server/src/runtime/busLog';
import { Launch, seepromOn } from '../../server/src/runtime/launch';
import { Machine } from '../../server/src/runtime/machine';
import { combineObservers } from '../../server/src/runtime/observer';
import { copyState } from '../../server/src/runtime/state';
import { manyFrames, SEEPROM_PRELUDE } from './panelsPrograms';

const WRITES = `${SEEPROM_PRELUDE}
routine main
    repeat 4 as i
        program(0xFE + i, [i, 7])
        engine 1
        fetch(0x7FFFE)
        engine 2
    end
end`;

/** A machine, the service on it, and the copy that a client builds from its events. */
function watch(source: string, observer = {}) {
  const launch = new Launch(analyze(new SourceFile('/p.spiseq', source), new DiskFiles()));
  const [busLog, accessLog] = [new BusLog(), new AccessLog()];
  const observers = combineObservers(busLog, accessLog, observer);
  const run = { machine: new Machine(launch, observers), busLog, accessLog };
  const sizes: number[] = [];
  let copy!: RunCopy;
  const service = new PanelService((_, body) => {
    const json = JSON.stringify(body);
    sizes.push(json.length);
    if (copy) copy.apply(JSON.parse(json));
    else copy = new RunCopy('p', assert.fail, JSON.parse(json));
  });
  service.started(run);
  /** Gives a function that returns to this moment. */
  const bookmark = () => {
    const [state, frames, accesses] = [
      copyState(run.machine.state),
      busLog.mark(),
      accessLog.count,
    ];
    return () => {
      busLog.rewind(frames);
      accessLog.rewind(accesses);
      run.machine = new Machine(launch, observers, copyState(state));
    };
  };
  return { run, service, copy, sizes, bookmark };
}

/** A log as a newly opened bus view would have it. */
async function logOf(copy: RunCopy, name: 'frames' | 'accesses') {
  let log = EMPTY_LOG;
  for (const { bus } of copy.replay()) if (bus?.[name]) log = await updatedLog(log, bus[name]);
  return log;
}

const array = (copy: RunCopy, engine = 2) => copy.space({ engine, select: 1, space: 'array' });

describe('what the debug adapter tells the panels', () => {
  it('keeps the copy equal to the machine through any stops, forwards and back', async () => {
    const move = fc.oneof(fc.integer({ min: 1, max: 120 }), fc.integer({ min: -4, max: -1 }));
    const property = fc.asyncProperty(fc.array(move, { minLength: 6 }), async (moves) => {
      const { run, service, copy, bookmark } = watch(`.via fsi2pib\n${WRITES}`);
      const past = [bookmark()];
      const memory = () => seepromOn(run.machine.system).memories.array.read();
      for (const steps of moves) {
        const before = memory();
        if (steps > 0) run.machine.run(steps);
        else past.splice(Math.max(0, past.length + steps))[0]();
        past.push(bookmark());
        service.changed('stopped');
        await nextTurn();

        assert.ok(Buffer.from(memory()).equals(bytesAt(array(copy), 'now')));
        assert.ok(Buffer.from(before).equals(bytesAt(array(copy), 'atLastStop')));
        const frames = Array.from({ length: run.busLog.frameCount }, (_, n) => run.busLog.frame(n));
        assert.deepEqual(
          (await logOf(copy, 'frames')).entries.map(({ mosi, open }) => [
            mosi.toLowerCase(),
            !open,
          ]),
          frames.map(({ mosi, endNs }) => [Buffer.from(mosi).toString('hex'), endNs !== undefined]),
        );
        assert.equal((await logOf(copy, 'accesses')).entries.length, run.accessLog.count);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it('shows a read that wraps as two ranges', () => {
    const { run, service, copy } = watch(WRITES);
    run.machine.run();
    service.ending();
    const { lastRead, deviceAddress } = array(copy, 1);
    assert.deepEqual(lastRead, [
      { start: 0x7fffe, end: 0x80000 },
      { start: 0, end: 2 },
    ]);
    assert.equal(deviceAddress, 2);
  });

  it('sends a full chip once, and after that only what changes', () => {
    const { run, service, sizes } = watch(`routine main
        repeat 2048 as page
            poke page * 256, "data"
        end
    end`);
    run.machine.run();
    for (let stop = 0; stop < 3; stop++) service.changed('stopped');
    assert.ok(sizes[1] > 500_000 && sizes[3] < 10_000, String(sizes));
  });

  it('sends a long bus log in pieces after the stop, and all of it by the end', async () => {
    const { run, service, copy } = watch(manyFrames(25_000));
    run.machine.run();
    service.changed('stopped');
    assert.equal(copy.frames.length, 0);
    await nextTurn();
    assert.equal(copy.frames.length, 1);
    service.ending();
    const { first, entries } = await logOf(copy, 'frames');
    assert.deepEqual([first, entries.length], [0, 25_000]);
    assert.equal(entries.at(-1).summary, 'READ 0x0061A7, 0 bytes');
  });

  it('sends only the latest frames of a run that is cut short', async () => {
    const { run, service, copy } = watch(manyFrames(1_000_000));
    while (run.busLog.frameCount < FRAMES_AT_ABORT + 500) run.machine.step();
    service.ending();
    const { first, entries } = await logOf(copy, 'frames');
    assert.deepEqual([first, entries.length], [500, FRAMES_AT_ABORT]);
  });

  it('forgets the accesses that the run has forgotten', async () => {
    const { run, service, copy } = watch(`.via fsi2spi\n${manyFrames(1500)}`);
    while (!run.machine.run(2000)) {
      service.changed('stopped');
      await nextTurn();
    }
    service.ending();
    const { first, entries } = await logOf(copy, 'accesses');
    assert.deepEqual([first, entries.length], [run.accessLog.count - ACCESSES_KEPT, ACCESSES_KEPT]);
    assert.equal(entries.at(-1).text, 'write tdr 0x030005DB00000000');
  });
});

describe("the panels' files", () => {
  let folder: string;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'spiseq-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  for (const target of ['p10', 'qemu']) {
    it(`exports the waveform that recording the run gives, on ${target}`, async () => {
      let recorded = '';
      const writer = new VcdWriter((text) => (recorded += text));
      const recorder = new VcdRecorder(writer, () => run.machine.state.system.timeNs, 2);
      const { run, service, copy } = watch(`.target ${target}\n${WRITES}`, recorder);
      run.machine.run();
      writer.end();
      service.ending();
      const path = join(folder, 'bus.vcd');
      await saveVcd(path, 2, copy.frames);

      // A time that lies within a picosecond of a half can round the other way.
      const split = (text: string) => text.split(/^#(\d+)$/m);
      const [exported, expected] = [split(readFileSync(path, 'utf8')), split(recorded)];
      assert.ok(expected.length > 1000);
      const near = (part, i) => (i % 2 && Math.abs(part - +expected[i]) <= 1 ? expected[i] : part);
      assert.deepEqual(exported.map(near), expected);
    });
  }

  it('names the file and the cause when it cannot', async () => {
    const path = join(folder, 'plain.txt');
    writeFileSync(path, '');
    await assert.rejects(
      saveVcd(join(path, 'a.vcd'), 2, []),
      /Cannot write .*a\.vcd: a part of its path is not a folder/,
    );
  });
});
