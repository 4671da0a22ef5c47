// Rules about the source as a whole.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { ESLint } from 'eslint';
import { globSync } from 'tinyglobby';
import { inProject, ROOT } from '../scripts/lib/paths';

describe('the source', () => {
  it('gives each exported name one meaning', () => {
    const homes = new Map<string, string[]>();
    for (const file of globSync('{server/src,client}/**/*.{ts,tsx}', {
      cwd: ROOT,
      ignore: '**/generated/**',
    })) {
      const text = fs.readFileSync(inProject(file), 'utf8');
      const names = text.match(
        /(?<=^export (?:async |abstract )?(?:class|interface|type|const|function\*?) )\w+/gm,
      );
      for (const name of new Set(names)) homes.set(name, [...(homes.get(name) ?? []), file]);
    }
    assert.ok(homes.size > 500);
    assert.deepEqual(
      [...homes].filter(([, files]) => files.length > 1),
      [],
    );
  });

  it('may have no import cycle, not even one of types', async () => {
    const text = "export type { Machine } from './machine';\n";
    const filePath = inProject('server', 'src', 'runtime', 'host.ts');
    const [{ messages }] = await new ESLint({ cwd: ROOT }).lintText(text, { filePath });
    assert.match(messages[0].message, /round in a circle: machine\.ts > .*host\.ts/);
  });
});
