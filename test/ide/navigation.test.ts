import assert from 'node:assert/strict';
import { DocumentHighlightKind, Range } from 'vscode-languageserver-types';
import {
  incomingCalls,
  outgoingCalls,
  prepareCallHierarchy,
} from '../../server/src/ide/callHierarchy';
import { foldingRanges } from '../../server/src/ide/layout';
import { includeLinks, definition, highlights, references } from '../../server/src/ide/navigation';
import { LEGEND, semanticTokens } from '../../server/src/ide/semanticTokens';
import { documentSymbols, workspaceSymbols } from '../../server/src/ide/symbols';
import { LIMITS } from '../../server/src/language/limits';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { fixture, where } from './fixture';

const TEXT = `; Two lines
; of comment.
.include "lib.spiseq"
sequence poll(n = 1)
again:
    bne_rdr again
end
routine fetch(address)
    let x = SHARED
    if address
        let x = x + 1
    else
        load poll
        load poll
    end
end
test "it fetches"
    fetch(SHARED)
end
`;
const OTHERS = {
  'lib.spiseq': '.equ SHARED, 1',
  'user.spiseq': '.include "main.spiseq"\nroutine main\n    fetch(SHARED)\nend',
  'unrelated.spiseq': '.equ SHARED, 2',
};
const on = (word: string) => fixture(TEXT.replace(word, `‸${word}`), OTHERS);
const { program, project } = fixture(TEXT, OTHERS);

describe('navigation', () => {
  it('goes to a definition, and to an included file', () => {
    assert.equal(where(definition(...on('SHARED').at)!), 'lib.spiseq:1:6');
    assert.equal(where(definition(...on('again\n').at)!), 'main.spiseq:5:1');
    assert.equal(where(definition(...on('lib.spiseq').at)!), 'lib.spiseq:1:1');
    assert.equal(definition(...on('comment').at), undefined);
  });

  it('finds references down and up the includes, each once', () => {
    const uses = ['main.spiseq:9:13', 'main.spiseq:18:11', 'user.spiseq:3:11'];
    assert.deepEqual(references(...on('SHARED').at).map(where), ['lib.spiseq:1:6', ...uses]);
    assert.deepEqual(references(...on('SHARED').at, false).map(where), uses);
  });

  it('highlights reads and writes', () => {
    const { Read, Write } = DocumentHighlightKind;
    assert.deepEqual(
      highlights(...on('x +').at).map(({ range, kind }) => [range.start.line, kind]),
      [
        [8, Write],
        [10, Write],
        [10, Read],
      ],
    );
  });

  it('links an include', () => {
    assert.deepEqual(includeLinks(program, project), [
      { range: Range.create(2, 10, 2, 20), target: 'lib.spiseq' },
    ]);
  });

  it('lists who calls, and what is called', () => {
    const { at } = on('fetch(address');
    assert.equal(prepareCallHierarchy(...at)[0].name, 'fetch');
    assert.equal(prepareCallHierarchy(...on('it fetches').at)[0].name, 'it fetches');
    assert.deepEqual(prepareCallHierarchy(...on('SHARED').at), []);
    assert.deepEqual(
      incomingCalls(...at).map(({ from }) => `${from.uri} ${from.name}`),
      ['main.spiseq it fetches', 'user.spiseq main'],
    );
    assert.deepEqual(
      outgoingCalls(...at).map(({ to, fromRanges }) => [to.name, fromRanges.length]),
      [['poll', 2]],
    );
  });
});

describe('structure', () => {
  it('cuts the outline of a huge document short, and still finds the rest by search', () => {
    const constants = Array.from({ length: LIMITS.outline }, (_, i) => `.equ C${i}, 1\n`);
    const file = new SourceFile('/huge.spiseq', `${constants.join('')}.equ LAST, 1\n`);
    assert.equal(documentSymbols(file).length, LIMITS.outline);
    const project = { sourceFiles: () => [file], uriOf: (path) => path };
    assert.deepEqual(
      workspaceSymbols('last', project).map(({ name }) => name),
      ['LAST'],
    );
  });

  it('outlines a document', () => {
    const symbols = documentSymbols(program.file);
    assert.deepEqual(
      symbols.map(({ name, detail }) => `${name}: ${detail}`),
      ['poll: n = 1', 'fetch: address', 'it fetches: test'],
    );
    assert.deepEqual(symbols[0].range, Range.create(3, 0, 6, 3));
    assert.equal(symbols[0].children![0].name, 'again');
  });

  it('finds symbols in the workspace by some of their letters', () => {
    assert.deepEqual(
      workspaceSymbols('shd', project).map(({ location }) => where(location)),
      ['lib.spiseq:1:6', 'unrelated.spiseq:1:6'],
    );
  });

  it('folds blocks, each side of an `if`, and comments', () => {
    assert.deepEqual(
      foldingRanges(program.file).map(({ startLine, endLine }) => `${startLine}-${endLine}`),
      ['3-5', '7-14', '9-10', '11-13', '16-17', '0-1'],
    );
  });

  it('tells what each name is', () => {
    const { data } = semanticTokens(program);
    const lines = TEXT.split('\n');
    const seen = new Set<string>();
    for (let i = 0, line = 0, column = 0; i < data.length; i += 5) {
      const [down, right, length, type, mask] = data.slice(i, i + 5);
      [line, column] = [line + down, (down ? 0 : column) + right];
      const modifiers = LEGEND.tokenModifiers.filter((_, bit) => (mask >> bit) & 1);
      const word = lines[line].slice(column, column + length);
      seen.add([word, LEGEND.tokenTypes[type], ...modifiers].join(' '));
    }
    const expected = `poll struct declaration, n parameter declaration, again label declaration,
      again label, fetch function declaration, address parameter declaration,
      x variable declaration, SHARED variable readonly, address parameter, x variable,
      poll struct, fetch function`;
    assert.deepEqual([...seen], expected.split(/,\s+/));
  });
});
