// What the editor draws among the user's text: code lenses and inlay hints.
import type { CodeLens, Command, InlayHint, Range } from 'vscode-languageserver-types';
import { cMacros } from '../formats/cHeader';
import { hex } from '../hardware/notation';
import type { SourceFile } from '../language/parse/sourceFile';
import { contains, extentOf, textOf, type Line, type Sequence } from '../language/parse/syntax';
import type { Program } from '../language/program';
import type { Assembly } from '../language/sequences/assembly';
import type { Span } from '../language/textFile';
import { EditorCommand } from '../protocol/editor';
import { namedValues } from './explainSequence';
import { rangeOf } from './project';

/**
 * A sequence gets its register values, and `main` and each test get Run and Debug. A lens is left
 * out if its command is not among the editor's `commands`.
 */
export function codeLenses(program: Program, uri: string, commands: readonly string[]): CodeLens[] {
  const { file, main, tests, ownSequences, sequences } = program;
  const above = (span: Span, offered: readonly Command[]): CodeLens[] =>
    offered
      .filter(({ command }) => command === '' || commands.includes(command))
      .map((command) => ({ range: rangeOf(file.place(span)), command }));
  const starters = (...title: string[]): Command[] => [
    { title: 'Run', command: EditorCommand.run, arguments: [uri, ...title] },
    { title: 'Debug', command: EditorCommand.debug, arguments: [uri, ...title] },
  ];
  return [
    ...ownSequences.flatMap((sequence) =>
      above(sequence.node, registerCommands(sequences.withDefaults(sequence).assembly)),
    ),
    ...(main ? above(main.node, starters()) : []),
    ...tests.flatMap((test) => above(test, starters(textOf(test.title)))),
  ];
}

function registerCommands({ name, configuration }: Assembly): Command[] {
  // The lens stays while a line is half typed, so that the text below does not jump.
  if (!configuration) return [{ title: 'No register values: it has an error', command: '' }];
  const values = namedValues(configuration).map((pair) => ({ title: pair.join(' '), command: '' }));
  const macros = cMacros([{ name, ...configuration }]);
  return [...values, { title: 'Copy as C', command: EditorCommand.copyAsC, arguments: [macros] }];
}

/** It ends in a space, since the editor's own padding is too narrow. */
const HINT_WIDTH = '[0] 0x11 '.length;

/** Each opcode's index and byte, shown in front of it as in a listing. */
export function inlayHints({ file, ownSequences, sequences }: Program, range: Range): InlayHint[] {
  const shown = { start: file.offsetAt(range.start), end: file.offsetAt(range.end) };
  return ownSequences.flatMap((sequence) => {
    const { start, end } = extentOf(sequence.node);
    if (end < shown.start || start > shown.end) return [];
    const opcodes = sequences
      .withDefaults(sequence)
      .assembly.slots.map(({ line, byte }, index) => ({
        offset: line.start,
        label: `[${index}] ${byte === undefined ? '0x??' : hex(byte, 2)}`,
      }));
    return [...opcodes, ...commentSpacers(file, sequence.node)]
      .filter(({ offset }) => contains(shown, offset))
      .sort((a, b) => a.offset - b.offset)
      .map(({ offset, label }) => ({
        position: file.positionAt(offset),
        label: label.padEnd(HINT_WIDTH),
        paddingRight: true,
      }));
  });
}

/**
 * A hint pushes the rest of its line to the right. So the other comments in the opcodes' column get
 * a hint of the same width, which for a directive names the register that it sets.
 */
function commentSpacers(file: SourceFile, sequence: Sequence): { offset: number; label: string }[] {
  const { start, end } = extentOf(sequence);
  const lines = file.lines.slice(file.lineNumberAt(start) + 1, file.lineNumberAt(end));
  const columnOf = (line: Line): number | undefined =>
    line.comment && line.comment.start - line.start;
  const isOpcode = (line: Line): boolean => line.statement?.kind === 'opcode';
  const columns = new Set(lines.filter(isOpcode).map(columnOf));
  return lines.flatMap((line) => {
    const { statement, comment } = line;
    if (!comment || isOpcode(line) || !columns.has(columnOf(line))) return [];
    const label =
      statement?.kind === 'directive' ? `(${registerSetBy(statement.keyword.text)})` : '';
    return { offset: comment.start, label };
  });
}

function registerSetBy(directive: string): string {
  if (directive === '.ecc') return 'clock';
  return directive === '.match' || directive === '.mm' ? 'mm' : 'counter';
}
