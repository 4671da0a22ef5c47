// The features that go by a file's layout alone: formatting and folding.
import {
  FoldingRangeKind,
  type FoldingRange,
  type Range,
  type TextEdit,
} from 'vscode-languageserver-types';
import { formattingEdits } from '../language/format/formatter';
import type { SourceFile } from '../language/parse/sourceFile';
import { extentOf, isBlock, isElseIf, type Block } from '../language/parse/syntax';
import { flatten } from '../language/parse/walk';
import { textEditOf } from './project';

export function foldingRanges(file: SourceFile): FoldingRange[] {
  const blocks = flatten(file.statements).filter(isBlock);
  return [...blocks.flatMap((block) => partsOf(file, block)), ...comments(file)].filter(
    ({ startLine, endLine }) => endLine > startLine,
  );
}

/** The ranges stop short of `else` and `end`, so that those lines stay visible when folded. */
function partsOf(file: SourceFile, block: Block): FoldingRange[] {
  const startLine = file.lineNumberAt(block.start);
  const endLine = file.lineNumberAt(extentOf(block).end) - (block.close ? 1 : 0);
  if (block.kind !== 'if' || !block.else) return [{ startLine, endLine }];
  const elseLine = file.lineNumberAt(block.else.start);
  const first = { startLine, endLine: elseLine - 1 };
  return isElseIf(block.otherwise[0]) ? [first] : [first, { startLine: elseLine, endLine }];
}

function comments(file: SourceFile): FoldingRange[] {
  const ranges: FoldingRange[] = [];
  for (const line of file.lines.keys()) {
    if (!file.isOnlyComment(line)) continue;
    const last = ranges.at(-1);
    if (last?.endLine === line - 1) last.endLine = line;
    else ranges.push({ startLine: line, endLine: line, kind: FoldingRangeKind.Comment });
  }
  return ranges;
}

/** Formats the whole file, or the lines that `range` touches. */
export function formatting(file: SourceFile, range?: Range): TextEdit[] {
  const edits = formattingEdits(file).map(textEditOf);
  if (!range) return edits;
  const { start, end } = range;
  const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  return edits.filter(({ range: { start: at } }) => at.line >= start.line && at.line <= last);
}
