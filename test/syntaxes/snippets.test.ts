import assert from 'node:assert/strict';
import { parseLines } from '../../server/src/language/parse/parser';
import snippets from '../../syntaxes/snippets.json';

/** What accepting every default leaves in the editor. */
function expand(body: string[]) {
  return body.join('\n').replace(/\$\{\d+:([^}]*)\}|\$\d+/g, '$1');
}

describe('the snippet', () => {
  for (const { prefix, body } of Object.values(snippets)) {
    it(`${prefix} parses`, () => {
      const lines = parseLines(expand(body));
      const broken = lines.filter((line) => line.complaint || line.statement?.kind === 'broken');
      assert.deepEqual(broken, []);
    });
  }
});
