import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOADED_BUNDLES } from '../../scripts/lib/bytecode';
import { bytecodeFileOf, compileBundle, loadBundle } from '../../server/src/node/bytecode';
import { scratch } from '../support/cli';

describe('bytecode', () => {
  it('is built for each bundle, and V8 accepts it', () => {
    const rejected = LOADED_BUNDLES.map((bundle) => compileBundle(bundle).cachedDataRejected);
    assert.deepEqual(rejected, [false, false, false]);
  });

  it('may be missing or unusable', () => {
    const folder = scratch({
      'a.js': "module.exports = [require('./b.js'), require('node:os'), __dirname] // no newline",
      'b.js': "module.exports = 'é'",
    });
    const load = () => loadBundle(join(folder, 'a.js'), (id) => id);
    assert.deepEqual(load(), ['é', 'node:os', folder]);
    writeFileSync(bytecodeFileOf(join(folder, 'a.js')), 'not bytecode');
    assert.deepEqual(load(), ['é', 'node:os', folder]);
  });
});
