import assert from 'node:assert/strict';
import { Range } from 'vscode-languageserver-types';
import { backgroundRun } from '../../server/src/ide/backgroundRun';
import { diagnosticsOf, shownDiagnostic } from '../../server/src/ide/diagnostics';
import { quickFixes } from '../../server/src/ide/quickFixes';
import { main } from '../support/programs';
import { fixture, sequence, type Texts } from './fixture';

function checked(text: string, others?: Texts) {
  const { program, position, project, after } = fixture(text, others);
  const run = backgroundRun(program, {});
  let step = run.next();
  while (!step.done) step = run.next();
  const found = diagnosticsOf(program, step.value, project);
  const range = Range.create(position, position);
  const actions = quickFixes(found, range, project, (one) => shownDiagnostic(one, project));
  return {
    codes: found.map(({ code }) => code),
    titles: actions.map(({ title }) => title),
    apply: (title: RegExp) => after(actions.find((action) => title.test(action.title))!.edit!),
  };
}

describe('quick fixes', () => {
  it('offer what the diagnostic carries, and then to allow it', () => {
    const { titles, apply } = checked(sequence('select 1', '‸shift_n1 1'));
    assert.deepEqual(titles, ["Add 'deselect'", 'Allow missing-deselect here']);
    assert.equal(apply(/Add/)['main.spiseq'], sequence('select 1', 'shift_n1 1', 'deselect'));
  });

  it('correct what a run finds', () => {
    const text = (...lines: string[]) => `.include <seeprom>\n${main(...lines)}`;
    const write = 'seeprom_command([0x02, be(0, 3), 0x42])';
    const mended = checked(text(`‸${write}`)).apply(/Send WREN first/)['main.spiseq'];
    assert.equal(mended, text('seeprom_command(0x06)  ; WREN', write));
  });

  it('put no line above an `else if`, where it would join the branch before', () => {
    const titles = (...lines: string[]) =>
      checked(`.include <seeprom>\n${main('load seeprom_ask(1, 5)', 'send 0x9F', ...lines, 'end')}`)
        .titles;
    assert.deepEqual(titles('if ‸read(rdr)'), ["Add 'wait rdr_full'", 'Allow race here']);
    assert.deepEqual(titles('if 0', 'else if ‸read(rdr)'), ['Allow race here']);
  });

  it('put `pace` inside the `else if` that receives', () => {
    const frame = 'sequence s\nselect 1\nshift_n1 4\nshift_n2 8\n‸shift_n2 8\ndeselect\nend\n';
    const host = main('load s', 'send 3, 0, 0, 0', 'if 0', 'pace', 'else if 1', 'recv(16)', 'end');
    const mended = checked(frame + host).apply(/pac/i)['main.spiseq'];
    assert.match(mended, /else if 1\s+pace\s+recv\(16\)/);
  });

  it('do not offer to allow an error', () => {
    assert.deepEqual(checked(sequence('‸selct 1')).titles, ["Change to 'select'"]);
  });

  for (const [before, after] of Object.entries({
    '  ': '  ; allow missing-deselect',
    ' ; WREN': ' ; WREN; allow missing-deselect',
    ' // we allow unused ones ': ' // we allow unused ones; allow missing-deselect ',
    ' ; allow no-device as planned': ' ; allow missing-deselect, no-device as planned',
    ' ; WREN; Allow no-device': ' ; WREN; Allow missing-deselect, no-device',
  })) {
    it(`merge \`allow\` into ${JSON.stringify(before)}`, () => {
      for (const eol of ['\n', '\r\n']) {
        const text = (rest: string) =>
          sequence('select 1', `shift_n1 1${rest}`).replaceAll('\n', eol);
        const allowed = checked(text(`‸${before}`)).apply(/Allow/)['main.spiseq'];
        assert.equal(allowed, text(after));
        assert.deepEqual(checked(allowed).codes, []);
      }
    });
  }

  it('allow what running finds in an included routine, on its call', () => {
    const others = { 'lib.spiseq': '.include <seeprom>\nroutine f\nseeprom_command(0x77)\nend' };
    const before = checked(`.include "lib.spiseq"\n${main('‸f()')}`, others);
    assert.deepEqual(before.codes, ['unknown-command']);
    assert.deepEqual(checked(before.apply(/Allow/)['main.spiseq'], others).codes, []);
  });

  it('mend an included file from the `.include` that leads to it', () => {
    const others = { 'a.spiseq': '.include "b.spiseq"', 'b.spiseq': sequence('select 1') };
    const { titles, apply } = checked('\n‸.include "a.spiseq"', others);
    assert.deepEqual(titles, ["Add 'deselect'"]);
    assert.equal(apply(/Add/)['b.spiseq'], sequence('select 1', 'deselect'));
  });
});
