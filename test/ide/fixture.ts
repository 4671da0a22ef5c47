// A workspace in memory. In its main file, `‸` marks the cursor.
import assert from 'node:assert/strict';
import type { Location, TextEdit, WorkspaceEdit } from 'vscode-languageserver-types';
import type { Project } from '../../server/src/ide/project';
import { applyEdits } from '../../server/src/language/edits';
import { analyze } from '../../server/src/language/program';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { memoryFiles } from '../support/programs';

export type Texts = Record<string, string>;

export function fixture(marked: string, others: Texts = {}) {
  const texts: Texts = { 'main.spiseq': marked.replace('‸', ''), ...others };
  const files = memoryFiles(texts);
  const paths = Object.keys(texts).map((name) => `/${name}`);
  const project: Project = {
    files,
    sourceFiles: () => paths.filter((path) => path.endsWith('.spiseq')).map(files.readSource),
    includers: () => project.sourceFiles(),
    entriesOf(folder) {
      const prefix = folder.replace(/\/?$/, '/');
      return paths
        .filter((path) => path.startsWith(prefix))
        .map((path) => path.slice(prefix.length).split('/'))
        .map(([name, ...deeper]) => ({ name, isFolder: deeper.length > 0 }));
    },
    uriOf: (path) => path.replace(/^.*[\\/]/, ''),
  };
  const program = analyze(files.readSource('/main.spiseq'), files);
  const position = program.file.positionAt(Math.max(0, marked.indexOf('‸')));

  /** All the texts after the edit. */
  function after({ changes = {} }: WorkspaceEdit): Texts {
    const changed = Object.entries(changes).map(([uri, edits]) => [uri, edited(texts[uri], edits)]);
    return { ...texts, ...Object.fromEntries(changed) };
  }
  return { program, position, project, after, at: [program, position, project] as const };
}

/** It fails unless the edits lie in the text, and do not overlap. */
export function edited(text: string, edits: readonly TextEdit[]) {
  const file = new SourceFile('', text);
  const placed = edits.map(({ range, newText }) => {
    const [start, end] = [file.offsetAt(range.start), file.offsetAt(range.end)];
    assert.deepEqual({ start: file.positionAt(start), end: file.positionAt(end) }, range);
    return { file, start, end, text: newText };
  });
  let done = 0;
  for (const { start, end } of placed.toSorted((a, b) => a.start - b.start)) {
    assert.ok(done <= start && start <= end, 'The edits overlap.');
    done = end;
  }
  return applyEdits(text, placed);
}

/** `lib.spiseq:1:6`, counted from 1. */
export function where({ uri, range: { start } }: Location) {
  return `${uri}:${start.line + 1}:${start.character + 1}`;
}

export function sequence(...lines: string[]) {
  return ['sequence s', ...lines, 'end', ''].join('\n');
}
