// What the editor draws among the user's text: code lenses and inlay hints.
import type { CodeLens, Command, InlayHint, Range } from 'vscode-languageserver-types';
import { cMacros } from '../formats/cHeader';
import { hex } from '../hardware/notation';
import type { Assembly } from '../language/sequences/assembly';
import type { Program } from '../language/program';
import { contains, textOf } from '../language/parse/syntax';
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

/** Each opcode's index and byte, shown in front of it as in a listing. */
export function inlayHints({ file, ownSequences, sequences }: Program, range: Range): InlayHint[] {
  const shown = { start: file.offsetAt(range.start), end: file.offsetAt(range.end) };
  return ownSequences.flatMap((sequence) =>
    sequences.withDefaults(sequence).assembly.slots.flatMap(({ line, byte }, index) => {
      if (!contains(shown, line.start)) return [];
      // With a space, since the editor's own padding is only a hair.
      const label = `[${index}] ${byte === undefined ? '0x??' : hex(byte, 2)} `;
      return { position: file.positionAt(line.start), label, paddingRight: true };
    }),
  );
}
