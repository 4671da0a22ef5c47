import { FoldingRangeKind, type FoldingRange } from 'vscode-languageserver-types';
import type { SourceFile } from '../language/parse/sourceFile';
import { extentOf, isBlock, type Block } from '../language/parse/syntax';
import { flatten } from '../language/parse/walk';

export function foldingRanges(file: SourceFile): FoldingRange[] {
  const blocks = flatten(file.statements).filter(isBlock);
  return [...blocks.flatMap((block) => partsOf(file, block)), ...comments(file)].filter(
    ({ startLine, endLine }) => endLine > startLine,
  );
}

/** `else` and `end` stay in view. */
function partsOf(file: SourceFile, block: Block): FoldingRange[] {
  const startLine = file.lineNumberAt(block.start);
  const endLine = file.lineNumberAt(extentOf(block).end) - (block.close ? 1 : 0);
  if (block.kind !== 'if' || !block.else) return [{ startLine, endLine }];
  const elseLine = file.lineNumberAt(block.else.start);
  return [
    { startLine, endLine: elseLine - 1 },
    { startLine: elseLine, endLine },
  ];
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
