import type { Range, TextEdit } from 'vscode-languageserver-types';
import { formattingEdits } from '../language/format/formatter';
import type { SourceFile } from '../language/parse/sourceFile';
import { textEditOf } from './edits';

/** For the whole file, or for the lines that `range` has a part of. */
export function formatting(file: SourceFile, range?: Range): TextEdit[] {
  const edits = formattingEdits(file).map(textEditOf);
  if (!range) return edits;
  const { start, end } = range;
  const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  return edits.filter(({ range: { start: at } }) => at.line >= start.line && at.line <= last);
}
