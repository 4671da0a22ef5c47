// What worked in the last release still works. scripts/recordRelease.ts made the fixtures from it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { ROOT } from '../../scripts/lib/paths';
import { scratch } from '../support/cli';
import { Build, IMAGE_FORMATS, inFixtures } from './build';
import RESULTS from './data/results.json';

const today = new Build(ROOT);
const saved = (format: string) => gunzipSync(readFileSync(inFixtures(`saved.${format}.gz`)));

describe('what the release had', () => {
  it('is still there: commands, flags, settings, launch attributes, codes and JSON fields', () => {
    const released = readFileSync(inFixtures('interface.txt'), 'utf8').trimEnd().split('\n');
    const present = new Set(today.interface());
    assert.deepEqual(
      released.filter((line) => !present.has(line)),
      [],
    );
  });

  for (const [example, result] of Object.entries(RESULTS)) {
    it(`its ${example} gives the same values, output and verdicts`, () => {
      assert.deepEqual(today.resultOf(example), result);
    });
  }

  for (const format of IMAGE_FORMATS) {
    it(`a .${format} image that it saved opens whole`, () => {
      const folder = scratch({ [`old.${format}`]: saved(format), 'a.spiseq': 'routine main\nend' });
      const args = [join(folder, 'a.spiseq'), '--strict', '--image', join(folder, `old.${format}`)];
      const bytes = today.savedImage('bin', args);
      assert.equal(bytes.toString('latin1', 0x7fffc), 'last');
      assert.ok(bytes.equals(saved('bin')));
    });
  }
});
