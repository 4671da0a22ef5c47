// A user's own C driver, in the place of the BMC's software.
import assert from 'node:assert/strict';
import path from 'node:path';
import { explainPollResponse } from '../../server/src/formats/occResponse';
import { compile, drive, needs, STRICT_C } from '../drive/support';
import { scratch } from '../support/cli';
import { main } from '../support/programs';

const READ_BOTH_SIDES = `#include "spiseq.h"
int main(void)
{
    uint64_t seq;
    spiseq_getscom(0x70047, &seq);
    spiseq_getscom(0xC0047, &seq);
    return 0;
}
`;

describe('a C driver on the whole machine', () => {
  before(function () {
    needs(this, 'gcc');
  });

  it('polls the OCC and sets a cap through the SBE FIFO', () => {
    const cwd = scratch({
      'hot.spiseq': `.include <occ>\n${main('occ_set_reading("temp1", 70)')}`,
    });
    compile(cwd, ['gcc', ...STRICT_C, path.join(__dirname, 'data', 'occ.c'), '-o', 'occ']);
    const { status, codes, output } = drive(['./occ'], ['--board', 'hot.spiseq'], cwd);
    assert.deepEqual([status, codes], [0, []]);

    const [first, ...others] = output;
    const last = others.pop();
    assert.deepEqual(others, ['1 02220000000024', '1 032213000101003A', '1 040014000102001B']);
    const shown = [first, last].map((line) => {
      const { hwmon } = explainPollResponse(line.split(' ')[1]);
      return ['temp1_input', 'power2_cap_user', 'occ_dvfs_power'].map((name) => hwmon.get(name));
    });
    assert.deepEqual(shown, [
      ['70000', '0', '0'],
      ['70000', '500000000', '1'],
    ]);
  });

  it('reaches a controller only from the FSI side while the host is off', () => {
    const off = `.include <bmc>\n${main('bmc_power("off")')}`;
    const cwd = scratch({ 'off.spiseq': off, 'read.c': READ_BOTH_SIDES });
    compile(cwd, ['gcc', ...STRICT_C, 'read.c', '-o', 'read']);
    const { diagnostics } = drive(['./read'], ['--board', 'off.spiseq'], cwd);
    assert.deepEqual(
      diagnostics.map(({ code, line }) => [code, line]),
      [['route-error', 6]],
    );
  });
});
