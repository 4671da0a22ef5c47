import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { contributes } from '../../package.json';
import { scratch, spiseq } from '../support/cli';
import { drive, lineMarked, needs, scenario, scenarioFolder } from './support';

const linesOf = (related, message: RegExp) =>
  related.filter((note) => message.test(note.message)).map(({ line }) => line);

describe('spiseq drive', () => {
  before(function () {
    needs(this, 'gcc', 'addr2line');
  });

  it('passes a right driver, and saves its image, trace and waveform', () => {
    const [image, vcd] = ['chip.bin', 'bus.vcd'].map((name) => path.join(scratch(), name));
    const report = scenario('right', '--strict', '--trace', '--save-image', image, '--vcd', vcd);
    assert.deepEqual([report.status, report.exitCode, report.codes], [0, 0, []]);
    assert.equal(report.output[0], '0123456789ABCDEF');
    assert.equal(fs.readFileSync(image).toString('hex', 0xff, 0x109), 'ff0123456789abcdefff');
    assert.match(report.trace.join('\n'), /WRITE 0x000100/);
    assert.match(fs.readFileSync(vcd, 'utf8'), /\$enddefinitions/);
  });

  it('reports at the line of the access, once, with a count and the callers', () => {
    const { status, diagnostics } = scenario('no_write_wait');
    const [{ file, line, column, code, count, related }, ...others] = diagnostics;
    assert.deepEqual(
      [status, others, file, line, column, code, count],
      [0, [], 'scenarios.c', lineMarked('put'), 5, 'device-busy', 40],
    );
    assert.deepEqual(
      linesOf(related, /^Called from/),
      ['ask', 'read_word', 'too early', 'main'].map((mark) => lineMarked(mark)),
    );
  });

  it('fails for a warning with --strict, in a line that the problem matcher reads', () => {
    const cwd = scenarioFolder();
    const args = ['--strict', '--', './scenarios', 'no_write_wait'];
    const { status, stderr } = spiseq(['drive', ...args], { cwd });
    const { pattern } = contributes.problemMatchers[0];
    const found = stderr.split('\n').flatMap((line) => {
      const match = new RegExp(pattern.regexp).exec(line);
      return match
        ? [[pattern.file, pattern.line, pattern.severity, pattern.code].map((i) => match[i])]
        : [];
    });
    assert.equal(status, 1);
    assert.deepEqual(found, [['scenarios.c', `${lineMarked('put')}`, 'warning', 'device-busy']]);
    assert.equal(spiseq(['drive', '--allow', 'device-busy', ...args], { cwd }).status, 0);
  });

  it('holds a sequence to the rules, and shows who wrote its registers', () => {
    const [{ code, related }] = scenario('unpaced').diagnostics;
    assert.equal(code, 'unpaced-receive');
    assert.deepEqual(linesOf(related, /`seq`/), [lineMarked('unpaced seq')]);
    assert.deepEqual(linesOf(related, /`counter`/), [lineMarked('unpaced counter')]);
  });

  it('fails a driver that returns corrupt data as success, and lets it go on', () => {
    const { status, exitCode, codes, output } = scenario('corrupt_word');
    assert.deepEqual(
      [status, exitCode, codes, output],
      [1, 0, ['ecc-uncorrectable'], ['0300000000000000']],
    );
  });

  it('fails a driver with its polling removed, in either timing', () => {
    assert.ok(scenario('no_polling').codes.includes('rdr-underrun'));
    assert.equal(scenario('no_polling', '--timing', 'lockstep', '--strict').status, 1);
  });

  it('returns a bus error for a call that fails, and says why', () => {
    const { output, codes, diagnostics } = scenario('bad_calls');
    assert.deepEqual(output, ['4 FFFFFFFFFFFFFFFF', '4', '4', '8 FFFFFFFF', '9', '9', '9']);
    assert.deepEqual(codes, [
      ...Array(3).fill('access-failed'),
      'route-error',
      ...Array(4).fill('out-of-range'),
    ]);
    assert.match(diagnostics[0].message, /give the SCOM address, 0xC0048/);
  });

  it('reports an access that fails inside a bridge, whose status the driver never reads', () => {
    const [{ code, line, message }, ...others] = scenario('bad_bridge_command').diagnostics;
    assert.deepEqual([code, line, others], ['access-failed', lineMarked('no base'), []]);
    assert.match(message, /FSI2SPI bridge to read 0x48.*0x70000 \+ 0x20 \* engine/);
  });

  it("reaches the port mux and the FSI side, after the board's set-up", () => {
    const board = path.join(
      scratch({
        'board.spiseq': 'routine main\n    poke 0, "ABCDEFGH"\n    print "set up"\nend\n',
      }),
      'board.spiseq',
    );
    const { output, codes } = scenario('port_mux', '--board', board);
    assert.deepEqual(output, ['set up', '2000000000000000 20000000', '4142434445464748']);
    assert.deepEqual(codes, []);
  });

  it('serves the programs of a shell script in turn, on one machine', () => {
    const { output, codes } = drive(['sh', '-c', './scenarios right; ./scenarios threads']);
    assert.deepEqual([output[0], output[2], codes], ['0123456789ABCDEF', '300 300', []]);
  });

  describe('polling', () => {
    const pollsIn = ({ output }) => Number(output[1].split(' ')[1]);

    it('skips to the end of a write cycle, unless told not to', () => {
      const [skipping, patient] = [scenario('right'), scenario('right', '--no-skip')];
      assert.equal(pollsIn(skipping), 3);
      assert.ok(pollsIn(patient) > 1000);
      assert.ok(Math.abs(skipping.timeNs - patient.timeNs) < 5000);
    });

    it('lets time pass for a delay that spins on the clock', () => {
      const { output, codes } = scenario('spin_on_clock');
      assert.deepEqual([codes, output], [[], ['50 1']]);
    });

    it('lets a time-out run out exactly if it is too short', () => {
      const [short, nearly, enough] = [1000, 4900, 5100].map((us) =>
        scenario(`write_time_out ${us}`).output[0].split(' '),
      );
      assert.deepEqual([short[0], nearly[0], enough[0]], ['timeout', 'timeout', 'ready']);
      assert.ok(Number(short[1]) < 1600, short[1]);
    });

    it("gives a deadlock's cure, and races on to the driver's own time-out", () => {
      const { status, exitCode, output, diagnostics } = scenario('hang_with_time_out');
      assert.deepEqual([status, exitCode, output], [1, 0, ['timeout']]);
      assert.match(diagnostics[0].message, /^Deadlock.*8 more bytes in TDR.*write it to `tdr`/);
    });

    for (const [words, cause] of [
      ['never_started', /the sequencer is idle/],
      ['never_enabled', /the device is not busy/],
      ['no_match 10000000', /wants 0xFF77/],
    ] as const) {
      it(`finds the deadlock of ${words}`, () => {
        const { codes, diagnostics, exitCode } = scenario(words);
        assert.deepEqual([codes, exitCode], [['deadlock'], 0]);
        assert.match(diagnostics[0].message, cause);
      });
    }

    it('lets a driver give up on a match loop, and reset', () => {
      assert.deepEqual(scenario('no_match 1000').codes, []);
    });

    it('stops a driver that goes on polling in a deadlock', () => {
      const { status, codes, failure } = scenario('hang');
      assert.deepEqual([status, codes], [1, ['deadlock']]);
      assert.match(failure, /went on polling/);
    });
  });
});
