import assert from 'node:assert/strict';
import { expanded } from '../../server/src/ide/completion/snippets';
import { keywordNamed } from '../../server/src/language/vocabulary';
import snippets from '../../syntaxes/snippets.json';
import { codesOf, main, programOf } from '../support/programs';

describe('the snippet', () => {
  for (const { prefix, body } of Object.values(snippets)) {
    it(`${prefix} expands to clean code`, () => {
      const code = expanded(body);
      const inHost = keywordNamed(code.split(' ')[0]!)?.section === 'host';
      const text = inHost ? main('let condition = 0', code) : code;
      const { diagnostics } = programOf(text, { files: { 'seeprom.bin': '\0\x01' } });
      assert.deepEqual(codesOf(diagnostics), []);
    });
  }
});
