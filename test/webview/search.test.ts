import assert from 'node:assert/strict';
import { WordLayout } from '../../client/webview/seeprom/eccWords';
import { findBytes, findChange, findData, unseen } from '../../client/webview/seeprom/search';

/** The starts of the hits that pressing Next, or Previous, four times goes to from address 0. */
function tour(find, direction) {
  let selected = { start: 0, end: 1 };
  return [1, 2, 3, 4].map(() => {
    selected = unseen((from) => find(from, direction), selected, direction)!;
    return selected.start;
  });
}

describe('searching the SEEPROM panel', () => {
  it('visits every match, overlapping ones too, and wraps', () => {
    const find = (from, direction) =>
      findBytes(Buffer.from('aaa..aa'), Buffer.from('aa'), from, direction);
    assert.deepEqual(tour(find, 1), [0, 1, 5, 0]);
    assert.deepEqual(tour(find, -1), [5, 1, 0, 5]);
  });

  it('does not match across the end of the memory', () => {
    assert.equal(findBytes(Buffer.from('b..a'), Buffer.from('ab'), 0, 1), undefined);
  });

  it('matches across check bytes in the ECC view, and never in one', () => {
    const memory = Buffer.from('.......a#b......abab......#');
    const find = (from, direction) =>
      findData(memory, Buffer.from('ab'), from, direction, new WordLayout());
    assert.deepEqual(find(0, 1), { start: 7, end: 10 });
    assert.deepEqual(tour(find, 1), [7, 18, 7, 18]);
    assert.deepEqual(tour(find, -1), [18, 7, 18, 7]);
  });

  it('visits runs of changes, one that was undone since the last stop too', () => {
    const [atStart, atLastStop, now] = ['........', 'xx..x...', 'xx....xx'].map((text) =>
      Buffer.from(text),
    );
    const differs = (at) => now[at] !== atStart[at] || now[at] !== atLastStop[at];
    const find = (from, direction) => findChange(8, differs, from, direction);
    assert.deepEqual(tour(find, 1), [0, 4, 6, 0]);
    assert.deepEqual(tour(find, -1), [6, 4, 0, 6]);
    assert.deepEqual(find(5, 1), { start: 6, end: 8 });
  });
});
