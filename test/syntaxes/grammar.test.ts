import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRegistry } from 'vscode-tmgrammar-test/dist/common';
import { parseGrammarTestCase, runGrammarTestCase } from 'vscode-tmgrammar-test/dist/unit/index';
import { inProject } from '../../scripts/lib/paths';
import { OPCODES } from '../../server/src/hardware/opcodes';
import { REGISTERS } from '../../server/src/hardware/registers';
import { FUNCTIONS } from '../../server/src/language/semantics/functions';
import { KEYWORDS } from '../../server/src/language/vocabulary';

const scopeName = 'source.spiseq';
const registry = createRegistry([
  { scopeName, path: inProject('syntaxes/spiseq.tmLanguage.json') },
]);

/** Checks the innermost scope of a word in a line, in lower case and in upper. */
async function assertScope(before: string, word: string, after: string, expected: RegExp) {
  const grammar = (await registry.loadGrammar(scopeName))!;
  for (const spelling of [word.toLowerCase(), word.toUpperCase()]) {
    const line = before + spelling + after;
    const { tokens } = grammar.tokenizeLine(line, null);
    const token = tokens.find(({ startIndex }) => startIndex === before.length);
    assert.equal(token?.endIndex, before.length + word.length, `${word} is one token in: ${line}`);
    assert.match(token.scopes.at(-1)!, expected, `the scope of ${word} in: ${line}`);
  }
}

describe('the TextMate grammar', () => {
  const data = join(__dirname, 'data');
  for (const file of readdirSync(data)) {
    it(`gives the scopes that ${file} marks`, async () => {
      const testCase = parseGrammarTestCase(readFileSync(join(data, file), 'utf8'));
      assert.notEqual(testCase.assertions.length, 0);
      assert.deepEqual(await runGrammarTestCase(registry, testCase), []);
    });
  }

  it('knows every opcode, also after a label', async () => {
    for (const { mnemonic } of OPCODES) {
      await assertScope('    ', mnemonic, '', /^keyword\.other\.opcode/);
      await assertScope('next: ', mnemonic, ' 1', /^keyword\.other\.opcode/);
    }
  });

  it('knows every register', async () => {
    for (const { name } of REGISTERS) {
      await assertScope('write ', name, ', 0', /^support\.type\.register/);
      await assertScope('print read(', name, ')', /^support\.type\.register/);
    }
  });

  it('knows every keyword, with its choices and options', async () => {
    for (const { word, choices = {}, options = {} } of KEYWORDS) {
      await assertScope('  ', word, '', /^keyword\./);
      for (const choice of Object.keys(choices)) {
        await assertScope(`${word} `, choice, '', /^constant\.language/);
      }
      const first = Object.keys(choices)[0] ?? '1';
      for (const option of Object.keys(options)) {
        await assertScope(`${word} ${first}, `, option, ' = 1', /option|^constant\.language/);
      }
    }
  });

  it('knows every built-in function', async () => {
    for (const { name } of FUNCTIONS)
      await assertScope('print ', name, '(0)', /^support\.function/);
  });

  it('takes any of those words for a plain name elsewhere', async () => {
    const keywords = KEYWORDS.map(({ word }) => word).filter((word) => !word.startsWith('.'));
    for (const word of [...keywords, ...[...REGISTERS, ...FUNCTIONS].map(({ name }) => name)]) {
      await assertScope('print ', word, ' + 1', /^variable\.other/);
      await assertScope('', word, ':', /^entity\.name\.label/);
    }
  });
});
