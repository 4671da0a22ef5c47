// npx tsx scripts/recordRelease.ts FOLDER: records a built release as the fixtures of
// test/release/compatibility.test.ts. It adds to the interface that is recorded already.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Build, IMAGE_FORMATS, inFixtures } from '../test/release/build';
import { writeAtomically } from './lib/paths';
import { script } from './lib/script';

script(([folder]) => {
  if (!folder) throw new Error('Name the folder in which the release is built.');
  const release = new Build(resolve(folder));
  cpSync(join(release.root, 'examples'), inFixtures('examples'), { recursive: true });
  writeAtomically(inFixtures('results.json'), `${JSON.stringify(release.results(), null, 2)}\n`);
  for (const format of IMAGE_FORMATS) {
    const image = release.savedImage(format, [inFixtures('fill.spiseq')]);
    writeAtomically(inFixtures(`saved.${format}.gz`), gzipSync(image));
  }
  const list = inFixtures('interface.txt');
  const earlier = existsSync(list) ? readFileSync(list, 'utf8').trimEnd().split('\n') : [];
  writeAtomically(list, `${[...new Set([...earlier, ...release.interface()])].join('\n')}\n`);
});
