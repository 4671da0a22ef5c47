// Above a sequence, its register values. Above `main` and each test, a way to start it.
import type { CodeLens, Command } from 'vscode-languageserver-types';
import { cMacros } from '../formats/cHeader';
import type { Assembly } from '../language/sequences/assembly';
import type { Program } from '../language/program';
import { textOf } from '../language/parse/syntax';
import type { Span } from '../language/textFile';
import { EditorCommand } from '../protocol/editor';
import { namedValues } from './explainSequence';
import { rangeOf } from './project';

/** `commands` are those that the editor has. */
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
