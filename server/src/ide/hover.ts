import type { Hover, Position } from 'vscode-languageserver-types';
import { hex } from '../hardware/notation';
import { opcodeOf } from '../hardware/opcodes';
import { registerNamed } from '../hardware/registers';
import { wordOf } from '../hardware/word';
import type { Assembly } from '../language/sequences/assembly';
import { registerIn } from '../language/semantics/constraints';
import { LIBRARIES } from '../language/files';
import { functionCalled, usageOf } from '../language/semantics/functions';
import type { Definition, Names, SequenceDefinition } from '../language/semantics/names';
import type { Program } from '../language/program';
import {
  contains,
  isElseIf,
  type Expression,
  type Name,
  type OpcodeLine,
  type Statement,
} from '../language/parse/syntax';
import type { Span } from '../language/textFile';
import { mention } from '../language/semantics/values';
import { keywordNamed, type WordTable } from '../language/vocabulary';
import { expressionsOf, operandsOf } from '../language/parse/walk';
import { documentationOf, signatureOf, valueText } from './describe';
import { effectOf, explainRegisters, explainValue } from './explainSequence';
import { markdown, source, verbatim } from './markdown';
import { mentionAt } from './mentions';
import { fileNameOf, rangeOf } from './project';

/** What is under the pointer, and the paragraphs about it. */
type Answer = readonly [Span, ...(string | undefined)[]];

export function hover(program: Program, position: Position): Hover | undefined {
  const { file } = program;
  const offset = file.offsetAt(position);
  const { statement } = file.lineAt(offset);
  const named = mentionAt(program, offset);
  const answer: Answer | undefined = named
    ? [named.name, ...aboutDefinition(program, named.definition, statement)]
    : statement && inStatement(program, statement, offset);
  if (!answer) return undefined;
  const [span, ...paragraphs] = answer;
  return { contents: markdown(...paragraphs), range: rangeOf(file.place(span)) };
}

function aboutDefinition(program: Program, definition: Definition, at?: Statement): string[] {
  const { file } = definition;
  const origin = program.sources.libraries.has(file) ? 'the library' : verbatim(fileNameOf(file));
  return [
    source(signatureOf(definition)),
    documentationOf(program, definition),
    ...factsOf(program, definition, at),
    file === program.file ? '' : `From ${origin}.`,
  ];
}

function factsOf(program: Program, definition: Definition, at?: Statement): string[] {
  switch (definition.kind) {
    case 'sequence':
      return aboutSequence(program, definition, at);
    case 'constant': {
      const { value } = program.evaluator.constant(definition);
      return value === undefined ? [] : [`Value: \`${valueText(value)}\``];
    }
    case 'label':
      return [`The label of opcode index ${definition.index}.`];
    case 'routine':
      return [];
    default:
      return [`A ${definition.kind}.`];
  }
}

/** On a `load` whose arguments are constant, it tells what that `load` writes. */
function aboutSequence(program: Program, sequence: SequenceDefinition, at?: Statement): string[] {
  const given = at?.kind === 'load' ? at.args.map((arg) => program.evaluator.folded.get(arg)) : [];
  const args = given.every((arg) => arg !== undefined) ? given : [];
  const { assembly } = program.sequences.withArguments(sequence, args);
  const assumed = argumentsOf(assembly);
  const lead = args.length > 0 ? 'With' : 'With its defaults,';
  return [assumed && `${lead} ${assumed}:`, ...explainRegisters(assembly)];
}

function argumentsOf({ sequence, args }: Assembly): string {
  return sequence.node.parameters
    .flatMap(({ name }, slot) => {
      const value = args[slot];
      return value === undefined ? [] : `\`${name.text} = ${mention(value)}\``;
    })
    .join(', ');
}

function inStatement(program: Program, statement: Statement, offset: number): Answer | undefined {
  const first = statement.kind === 'broken' ? statement.words[0] : undefined;
  const chained = isElseIf(statement) && contains(statement.chained, offset) && statement.chained;
  const word = chained || ('keyword' in statement ? statement.keyword : first);
  const keyword = word && keywordNamed(word.text);
  const fields = fieldsWritten(program, statement);
  if (word && keyword && contains(word, offset)) {
    return statement.kind === 'opcode'
      ? [word, source(keyword.usage), ...aboutOpcode(program, statement, keyword.summary)]
      : [word, source(keyword.usage), keyword.summary, fields];
  }
  const described = (name: Name | undefined, table: WordTable = {}): Answer | undefined => {
    const text = name?.text.toLowerCase() ?? '';
    const isKnown = name && contains(name, offset) && Object.hasOwn(table, text);
    return isKnown ? [name, `\`${text}\`: ${table[text]}`] : undefined;
  };
  const answers: (Answer | undefined)[] = [];
  if (statement.kind === 'wait') answers.push(described(statement.condition, keyword?.choices));
  else if (statement.kind === 'directive') {
    answers.push(described(statement.choice, keyword?.choices));
    for (const { name } of statement.options) answers.push(described(name, keyword?.options));
  } else if (statement.kind === 'include' && statement.source.kind === 'library') {
    answers.push(described(statement.source.name, LIBRARIES));
  }
  const register =
    statement.kind === 'write' ? aboutRegister(statement.args[0], offset) : undefined;
  const inValue = register ?? inExpressions(expressionsOf(statement), offset, program.names);
  return answers.find(Boolean) ?? (inValue && [...inValue, fields]);
}

/** For a statement that gives a register a constant value, that value field by field. */
function fieldsWritten({ evaluator }: Program, statement: Statement): string | undefined {
  const register =
    statement.kind === 'write'
      ? registerIn(statement.args[0])
      : statement.kind === 'directive' && registerNamed(statement.keyword.text.slice(1));
  const written = expressionsOf(statement).at(-1);
  const value =
    written?.kind === 'integer' ? written.value : written && evaluator.folded.get(written);
  return register && typeof value === 'bigint' ? explainValue(register, wordOf(value)) : undefined;
}

function aboutOpcode(program: Program, line: OpcodeLine, summary: string): (string | undefined)[] {
  const sequence = program.ownSequences.find(({ node }) => node.body.includes(line));
  if (!sequence) return [summary];
  const { assembly } = program.sequences.withDefaults(sequence);
  const index = assembly.slots.findIndex((slot) => slot.line === line);
  const byte = assembly.slots[index]?.byte;
  if (byte === undefined) return [summary];
  const effect = assembly.configuration && effectOf(byte, index, assembly.configuration);
  const assumed = argumentsOf(assembly);
  return [
    `Index ${index}, byte \`${hex(byte, 2)}\`${assumed && `, with ${assumed}`}.`,
    effect && `**Here it ${effect}.**`,
    `${effect ? 'In general: ' : ''}${opcodeOf(byte)?.summary ?? summary}`,
  ];
}

function inExpressions(
  expressions: readonly Expression[],
  offset: number,
  names: Names,
): Answer | undefined {
  const found = expressions.find((expression) => contains(expression, offset));
  if (!found) return undefined;
  if (found.kind === 'integer') {
    const binary = found.value.toString(2).replace(/\B(?=(.{8})+$)/g, '_');
    return [found, `\`${hex(found.value)} = ${found.value} = 0b${binary}\``];
  }
  if (found.kind === 'string' || found.kind === 'hex')
    return [found, `\`${valueText(found.bytes)}\``];
  const builtIn = found.kind === 'call' && functionCalled(found, names);
  if (builtIn && contains(found.name, offset)) {
    const returns = builtIn.returns === 'integer' ? 'an integer' : 'bytes';
    return [found.name, source(usageOf(builtIn)), builtIn.summary, `It gives ${returns}.`];
  }
  const register = builtIn && builtIn.name === 'read' && aboutRegister(found.args[0], offset);
  return register || inExpressions(operandsOf(found), offset, names);
}

function aboutRegister(at: Expression | undefined, offset: number): Answer | undefined {
  const register = registerIn(at);
  if (!at || !register || !contains(at, offset)) return undefined;
  return [at, `Register ${register.offset}, \`${register.name}\`. ${register.summary}`];
}
