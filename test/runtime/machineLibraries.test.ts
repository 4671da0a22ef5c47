// `<occ>` and `<bmc>`, and the directives that set the OCC up.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { inProject } from '../../scripts/lib/paths';
import { History } from '../../server/src/runtime/history';
import { Launch } from '../../server/src/runtime/launch';
import { copyState } from '../../server/src/runtime/state';
import { Trace } from '../../server/src/runtime/trace';
import { check, diagnose } from '../support/fixture';
import { bytesOf, hexOf, P10_RESPONSE } from '../support/occ';
import { main, programOf, run, shown } from '../support/programs';

const BOTH = '.include <occ>\n.include <bmc>\n';
const example = (name: string) => fs.readFileSync(inProject('examples', name), 'utf8');

function traceOf(source: string, unfold: boolean) {
  const lines: string[] = [];
  const write = (line: string) => lines.push(line.replace(/^.*? us {2}/, ''));
  run(source, {}, new Trace(write, { unfold, nameOf: () => 'main' }));
  return lines;
}

describe('<occ> and <bmc>', () => {
  it('blame no race on the BMC when the power goes off in the middle of a transaction', () => {
    const body = main('load seeprom_ask(1, 5)', 'send 0x9F', 'bmc_power("off")');
    assert.deepEqual(run(`.include <seeprom>\n${BOTH}${body}`).codes, []);
  });

  for (const generation of ['p8', 'p9', 'p10']) {
    it(`run the power cap example on ${generation}`, () => {
      const source = example('power_cap.spiseq').replace(/^\.occ p10$/m, `.occ ${generation}`);
      assert.equal(programOf(source).occ.generation, generation);
      assert.deepEqual(diagnose(source).map(shown), []);
      const throttled = run(source).output.filter((line) => line.startsWith('throttled'));
      assert.deepEqual(throttled, ['throttled: 0', 'throttled: 1']);
    });
  }

  it('take the sensors of a captured response, and give them back to a poll', () => {
    const response = hexOf(bytesOf(P10_RESPONSE));
    const { codes } = run(
      `.occ p9, poll = x"${response}"\n${BOTH}` +
        main(
          `expect occ_command(0, [0x20]) == x"${response.slice(10, -4)}"`,
          'expect occ_command(0x22, be(500, 2)) == []',
        ),
    );
    assert.deepEqual(codes, []);
  });

  it('give numbers and booleans as integers, and lists as JSON', () => {
    const { codes } = run(
      BOTH +
        main(
          'expect bmc_get("sensors/temperature/dimm0_temp", "Scale") == 0 - 3',
          'bmc_set("/xyz/openbmc_project/control/host0/power_cap/", "PowerCapEnable", 1)',
          'expect bmc_get("control/host0/power_cap", "PowerCapEnable") == 1',
          'bmc_set("led/physical/identify", "State", "xyz.openbmc_project.Led.Physical.Action.On")',
          'expect bmc_get("led/groups/enclosure_identify", "Asserted")',
          'bmc_power("OFF")',
          'expect bmc_count("logging/entry") == 0  ; A board that never had VPD logs nothing.',
          'bmc_power("on")  ; allow boot-failed',
          'expect slice(bmc_get("logging/entry/1", "associations"), 0, 11) == "[[\\"callout\\""',
          'bmc_call("logging", "DeleteAll")',
          'expect bmc_count("logging/entry") == 0 && bmc_count("state") == 3',
        ),
    );
    assert.deepEqual(codes, []);
  });

  for (const [setup, lines, code, message] of [
    ['', ['occ_hwmon("temp9_input")'], 'occ-error', /^ENOENT: .*temp9_input/],
    ['', ['occ_hwmon(1)'], 'wrong-type', /must be text/],
    ['', ['occ_command(0x100, [])'], 'out-of-range', /type must be 0 to 255/],
    ['', ['occ_set_reading("temp1", 256)'], 'out-of-range', /temp1 must be 0 to 255/],
    ['', ['occ_set_reading("fan1", 1)'], 'occ-error', /It has temp1, .* and extn1/],
    ['', ['occ_set_reading("temp1", 255)', 'occ_hwmon("temp1_input")'], 'occ-error', /^EREMOTEIO/],
    ['.inject occ_checksum, count = 3', ['occ_hwmon("temp1_input")'], 'occ-error', /^EBADE/],
    ['.inject occ_slow, count = 20', ['occ_command(0, [0x20])'], 'occ-error', /^ETIMEDOUT/],
    ['', ['bmc_power("off")', 'occ_command(0, [0x20])'], 'occ-error', /^ESHUTDOWN/],
    ['', ['bmc_power("off")', 'read(seq)'], 'route-error', /powered off/],
    ['', ['bmc_power("up")'], 'out-of-range', /not "up"/],
    ['', ['bmc_set("state/host0", "CurrentHostState", 1)'], 'bmc-error', /read-only/],
    ['', ['bmc_call("logging", "Clear")'], 'bmc-error', /It has DeleteAll/],
    ['.target qemu', ['bmc_power("reboot")'], 'bmc-error', /no mapped reads/],
    ['', ['while 1', 'bmc_count("state")', 'end'], 'step-limit', /steps/],
  ] as const) {
    it(`report ${code} for ${setup} ${lines.join('; ')}`, () => {
      const { diagnostics } = run(`${setup}\n${BOTH}${main(...lines)}`, { maxSteps: 500_000 });
      assert.deepEqual(
        diagnostics.map((found) => found.code),
        [code],
      );
      assert.match(diagnostics[0].message, message);
    });
  }

  it('warn of each failed attempt to boot, on the line that powers on', () => {
    const { diagnostics, passed } = run(BOTH + main('bmc_power("reboot")'));
    const attempts = diagnostics
      .map(shown)
      .map((text) => /:4:1: Boot attempt (\d) .* engine (\d)/.exec(text)?.slice(1).join());
    assert.deepEqual([passed, attempts], [true, ['1,0', '2,0', '3,0', '4,1']]);
  });

  it("show the VPD of the run's start until a power off reads it anew", () => {
    const source = example('update_boot_image.spiseq');
    const partNumber = 'print text(bmc_get(PROCESSOR, "PartNumber"))';
    const test = `test "t"\ninstall_old_firmware()\n${partNumber}\nbmc_power("off")\n${partNumber}\nend\n`;
    assert.deepEqual(run(source + test, { test: 't' }).output, ['', 'SIM0001']);
  });

  it('unfold a poll in the trace', () => {
    const source = BOTH + main('occ_hwmon("temp1_input")');
    assert.deepEqual(
      traceOf(source, false)
        .slice(1, 8)
        .map((line) => line.trim()),
      [
        'OCC > command 0x00 (poll), sequence 1',
        'chip-op put SRAM 0xFFFFD000, 8 bytes',
        'chip-op put SRAM attention, 8 bytes',
        'chip-op get SRAM 0xFFFFE000, 8 bytes',
        'chip-op get SRAM 0xFFFFE000, 8 bytes',
        'chip-op get SRAM 0xFFFFE000, 176 bytes',
        'OCC < status 0x00 (success), 167 bytes',
      ],
    );
    assert.match(
      traceOf(source, true).join('\n'),
      /8 bytes\n +FSI > .*0x2824[^]*SBE > 0000A404 {2}put SRAM/,
    );
    assert.match(
      traceOf(`.occ p8\n${source}`, true).join('\n'),
      /I2C > E0 60 0D 00 00 00 00 00 00 60 FF FF/,
    );
  });

  it('rewind to any moment, also one inside a poll or a boot', () => {
    const source =
      BOTH +
      main(
        'occ_set_hwmon("power2_cap_user", 500_000_000)',
        'occ_hwmon("temp1_input")',
        'bmc_power("reboot")',
      );
    const history = new History(new Launch(programOf(source)), 100);
    const stateNow = () => {
      const { system, parts } = history.machine.state;
      return copyState({ system, bmc: parts.bmc });
    };
    const moments = new Map();
    while (!history.machine.state.outcome) {
      if (history.now < 16 || history.now % 50_000 === 0) moments.set(history.now, stateNow());
      history.step();
    }
    assert.ok(moments.size > 17);
    for (const [moment, state] of [...moments].reverse()) {
      history.rewindTowards(moment);
      while (history.now < moment) history.step();
      assert.deepEqual(stateNow(), state);
    }
  });
});

describe("the OCC's directives", () => {
  it('are checked before the run', () => {
    check(
      `
.occ p9, poll = x"0100000040 83", labels = "occ.conf"
;               ^^^^^^^^^^^^^^^^ out-of-range: cut short after 1
;                                          ^^^^^^^^^^ syntax: On line 2 of this file
  .occ p8
; ^^^^^^^ duplicate-name
.inject occ_slow, frame = 1
;                 ^^^^^ wrong-arguments: not an option
  .inject occ_slow
; ^^^^^^^^^^^^^^^^ duplicate-name
.inject occ_checksum, count = 0
;                             ^ out-of-range
`,
      { files: { 'occ.conf': '# names\nLABEL_temp1 = "a/b"' } },
    );
    check(`
.occ p11, labels = "none"
;    ^^^ wrong-arguments: not a generation
;                  ^^^^^^ missing-file
`);
  });
});
