import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Range } from 'vscode-languageserver-types';
import { backgroundRun } from '../../server/src/ide/backgroundRun';
import * as calls from '../../server/src/ide/callHierarchy';
import { codeLenses } from '../../server/src/ide/annotations';
import { completion } from '../../server/src/ide/completion';
import { diagnosticsOf, shownDiagnostic } from '../../server/src/ide/diagnostics';
import { foldingRanges } from '../../server/src/ide/layout';
import { formatting } from '../../server/src/ide/layout';
import { hover } from '../../server/src/ide/hover';
import { inlayHints } from '../../server/src/ide/annotations';
import { includeLinks } from '../../server/src/ide/navigation';
import { mentionsIn } from '../../server/src/ide/mentions';
import { definition, highlights, references } from '../../server/src/ide/navigation';
import { quickFixes } from '../../server/src/ide/quickFixes';
import { prepareRename, rename, RenameRefused } from '../../server/src/ide/rename';
import { semanticTokens } from '../../server/src/ide/semanticTokens';
import { signatureHelp } from '../../server/src/ide/signatureHelp';
import { documentSymbols, workspaceSymbols } from '../../server/src/ide/symbols';
import { mutants } from '../support/mutations';
import { edited, fixture } from './fixture';

const SEED = 7;
const ALL = Range.create(0, 0, 9999, 0);

function unlessRefused(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof RenameRefused)) throw error;
  }
}

describe('damaged examples', function () {
  this.timeout(300_000);

  it('break no feature, at any cursor position', () => {
    const property = fc.property(mutants(14), (text) => {
      const { program, project } = fixture(text);
      for (let offset = 0; offset <= text.length; offset++) {
        const at = [program, program.file.positionAt(offset), project] as const;
        const [item] = completion(...at).items;
        assert.equal((item?.textEdit.range.start ?? at[1]).line, at[1].line);
        for (const feature of [hover, signatureHelp, definition, highlights]) feature(...at);
        calls.prepareCallHierarchy(...at);
        calls.outgoingCalls(...at);
        unlessRefused(() => prepareRename(...at));
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 80 });
  });

  it('break no search and no rename, from any name', () => {
    const property = fc.property(mutants(14), (text) => {
      const { program, project, after } = fixture(text);
      for (const { name } of mentionsIn(program)) {
        const position = program.file.positionAt(name.start);
        assert.ok(references(program, position, project).length > 0);
        calls.incomingCalls(program, position, project);
        unlessRefused(() => after(rename(program, position, 'renamed', project)));
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 30 });
  });

  it('give well-formed answers about the whole document', () => {
    const property = fc.property(mutants(120), (text) => {
      const { program, project, after } = fixture(text);
      const { file } = program;
      const run = backgroundRun(program, { maxSteps: 20_000 });
      let step = run.next();
      while (!step.done) step = run.next();
      const found = diagnosticsOf(program, step.value, project);
      const show = (one) => shownDiagnostic(one, project);
      for (const { range } of found.map(show)) edited(text, [{ range, newText: '' }]);
      for (const { edit } of quickFixes(found, ALL, project, show).slice(0, 5)) after(edit!);
      edited(text, formatting(file));

      for (const { name, range, selectionRange } of documentSymbols(file)) {
        const order = [range.start, selectionRange.start, selectionRange.end, range.end];
        const offsets = order.map((position) => file.offsetAt(position));
        assert.ok(name.trim() && offsets.every((offset, i) => offset >= (offsets[i - 1] ?? 0)));
      }
      const { data } = semanticTokens(program);
      assert.ok(data.every((number) => number >= 0));
      for (let i = 5; i < data.length; i += 5) assert.ok(data[i] > 0 || data[i + 1] >= data[i - 3]);
      inlayHints(program, ALL);
      codeLenses(program, '', ['spiseq.copyAsC']);
      foldingRanges(file);
      includeLinks(program, project);
      workspaceSymbols('e', project);
    });
    fc.assert(property, { seed: SEED, numRuns: 80 });
  });
});
