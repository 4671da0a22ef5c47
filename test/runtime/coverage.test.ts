import assert from 'node:assert/strict';
import { scratch, spiseq } from '../support/cli';

function covered(text: string) {
  const cwd = scratch({ 'a.spiseq': text });
  return spiseq(['test', 'a.spiseq', '--coverage'], { cwd }).stdout;
}

describe('coverage', function () {
  this.timeout(60_000);
  const MAIN = 'routine main\nif 1\nprint 1\nelse\nprint 2\nend\nend\n';

  it('leaves out main, which a test runs in place of', () => {
    const text = `${MAIN}routine helper\nprint 3\nend\ntest "t"\nhelper()\nend\n`;
    assert.match(covered(text), /ran 1 of 1 statements/);
  });

  it('counts main if a test calls it', () => {
    assert.match(covered(`${MAIN}test "t"\nmain()\nend\n`), /ran 2 of 3 statements/);
  });

  it('says so if that leaves nothing to cover', () => {
    assert.match(covered(`${MAIN}test "t"\nend\n`), /no routine or sequence for tests to cover/);
  });
});
