import fc from 'fast-check';
import assert from 'node:assert/strict';
import { situationOf } from '../../client/webview/controller/explanation';
import { ControllerModel } from '../../client/webview/controller/model';
import { ControllerReporter } from '../../server/src/dap/panels/controllerReporter';
import { scomAddress } from '../../server/src/hardware/board';
import { Offset } from '../../server/src/hardware/registers';
import { byteOf, wordFromBytes, wordOf } from '../../server/src/hardware/word';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { analyze } from '../../server/src/language/program';
import { DiskFiles } from '../../server/src/node/diskFiles';
import { BusLog } from '../../server/src/runtime/busLog';
import { Launch } from '../../server/src/runtime/launch';
import { Machine } from '../../server/src/runtime/machine';
import { NO_ENGINE } from '../../server/src/simulator/system';

const ENGINE = 2;
const NO_FRAMES = new BusLog();

describe("the Controller view's predictions", () => {
  const launch = new Launch(
    analyze(new SourceFile('/p.spiseq', 'routine main\nend'), new DiskFiles()),
  );

  it('name the bytes that the simulator then sends, and the stalls that it then makes', () => {
    const opcode = fc.constantFrom(0x30, 0x31, 0x34, 0x38, 0x40, 0x42, 0x48, 0xe1, 0xe2, 0xf3);
    const body = fc.array(opcode, { minLength: 1, maxLength: 6 });
    let shiftsChecked = 0;
    const property = fc.property(body, fc.nat(0xff), (opcodes, directions) => {
      const machine = new Machine(launch);
      const { system } = machine;
      const { state } = system.controller(ENGINE);
      const sent: number[][] = [];
      system.listener = { shifted: ({ mosi, length }) => sent.push([...mosi.subarray(0, length)]) };
      const write = (offset: number, value) => system.write(scomAddress(ENGINE, offset), value);
      write(Offset.seq, wordFromBytes([0x11, 0x32, ...opcodes]));
      write(Offset.counter, wordOf(0x1828_0001_0200_0000n | (BigInt(directions) << 8n)));

      for (let turn = 0; turn < 40 && state.stall !== 'error'; turn++) {
        if (system.dueEngine === NO_ENGINE) {
          if (state.stall === 'needs-empty-rdr') system.read(scomAddress(ENGINE, Offset.rdr));
          else
            write(Offset.tdr, wordFromBytes([1, 2, 3, 4, 5, 6, 7, 8].map((byte) => byte + turn)));
          continue;
        }
        const { controllers } = new ControllerReporter().report(machine, NO_FRAMES);
        const model = new ControllerModel(controllers[ENGINE]);
        const [next] = model.upcomingShifts;
        system.step();
        const isStalled = state.stall?.startsWith('needs') === true;
        assert.equal(situationOf(model, true).why.includes('will stall'), isStalled);
        const [bytes] = sent.splice(0);
        if (!bytes) continue;
        const tdr = controllers[ENGINE].registers[Offset.tdr];
        const expected = Array.from({ length: next.bytes }, (_, i) =>
          next.tdrStart + i < next.tdrEnd ? byteOf(tdr, next.tdrStart + i) : 0xff,
        );
        assert.deepEqual(bytes, expected);
        if (next.rdrBytes > 0) assert.equal(Math.min(state.rdrBytesDelivered, 8), next.rdrBytes);
        shiftsChecked++;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
    assert.ok(shiftsChecked > 500);
  });
});
