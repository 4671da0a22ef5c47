import assert from 'node:assert/strict';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openAtomically, writeFileAtomically } from '../../server/src/node/atomicWrite';

describe('atomic writing', () => {
  let folder: string;
  let file: string;
  beforeEach(() => {
    folder = fs.mkdtempSync(join(tmpdir(), 'spiseq é '));
    file = join(folder, 'chip.bin');
    fs.writeFileSync(file, 'old');
  });
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  it('keeps the old file until the new one is whole', () => {
    const draft = openAtomically(file);
    draft.write('ne');
    draft.write(Buffer.from('w'));
    assert.equal(fs.readFileSync(file, 'utf8'), 'old');
    draft.commit();
    draft.discard();
    assert.equal(fs.readFileSync(file, 'utf8'), 'new');
    assert.deepEqual(fs.readdirSync(folder), ['chip.bin']);
  });

  it('leaves nothing of a discarded draft', () => {
    const draft = openAtomically(file);
    draft.write('new');
    draft.discard();
    assert.equal(fs.readFileSync(file, 'utf8'), 'old');
    assert.deepEqual(fs.readdirSync(folder), ['chip.bin']);
  });

  it('refuses a folder', () => {
    assert.throws(() => writeFileAtomically(folder, 'new'), { code: /EISDIR|EPERM/ });
  });

  describe('where files have modes and links', () => {
    before(function () {
      if (process.platform === 'win32') this.skip();
    });

    it('keeps the mode', () => {
      fs.chmodSync(file, 0o766);
      writeFileAtomically(file, 'new');
      assert.equal(fs.statSync(file).mode & 0o777, 0o766);
    });

    for (const target of ['chip.bin', 'not yet.bin']) {
      it(`writes through a link to ${target}`, () => {
        const link = join(folder, 'link');
        fs.symlinkSync(target, link);
        writeFileAtomically(link, 'new');
        assert.equal(fs.readlinkSync(link), target);
        assert.equal(fs.readFileSync(join(folder, target), 'utf8'), 'new');
      });
    }
  });
});
