// The OCC and the BMC under the debugger.
import assert from 'node:assert/strict';
import { main } from '../support/programs';
import { atEntry } from './debugging';

const PROGRAM = `.include <occ>
.include <bmc>
${main(
  'occ_set_hwmon("power2_cap_user", 500_000_000)',
  'print text(occ_hwmon("temp1_input"))',
  'bmc_power("reboot")',
  'print "done"',
)}`;

describe('debugging the OCC and the BMC', () => {
  it('shows the sensors, takes a new reading, and rewinds a command', async () => {
    const session = await atEntry(PROGRAM);
    const occ = async () => (await session.variables('Board')).OCC;
    await session.go('next');
    assert.equal(await occ(), 'p10, throttling: power cap');
    await session.go('stepBack');
    assert.equal(await occ(), 'p10, not throttling');
    assert.equal(
      await session.set(['Board', 'OCC', 'temp1'], '50'),
      '50 °C (core, throttles above 85 °C)',
    );
    await session.walk('next', 'next');
    assert.deepEqual(session.printed(), ['50000']);
    assert.equal((await session.variables('Board', 'OCC', 'hwmon')).power2_cap, '500000000');
    assert.equal(
      (await session.variables('Board', 'BMC', 'sensors', 'power')).total_power,
      '640 Watts',
    );
  });

  it('shows the objects after a failed boot, and as they were before it', async () => {
    const session = await atEntry(PROGRAM);
    await session.breakAt('"done"');
    await session.go('continue');
    const entries = () => session.variables('Board', 'BMC', 'logging', 'entry');
    assert.equal((await session.variables('Board')).BMC, 'host Quiesced');
    assert.equal((await entries())[5], 'HostQuiesce');
    await session.go('stepBack');
    assert.deepEqual(
      [(await session.variables('Board')).BMC, await entries()],
      ['host Running', {}],
    );
  });

  it("stops at a data breakpoint on the ROM's read, in the middle of the boot", async () => {
    const session = await atEntry(PROGRAM);
    const { dataId } = await session.ask('dataBreakpointInfo', { name: 'seeprom:1' });
    await session.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType: 'read' }] });
    assert.equal((await session.go('continue')).reason, 'data breakpoint');
    assert.equal(await session.where(), 'bmc_power("reboot")');
    const entries = await session.variables('Board', 'BMC', 'logging', 'entry');
    assert.equal(entries[3], 'SbeBootTimeout');
  });
});
