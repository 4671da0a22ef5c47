// What hover, completion and signature help say of a user's definition.
import { counted, hex } from '../hardware/notation';
import { codesAllowedBy } from '../language/parse/allow';
import type { Definition } from '../language/semantics/names';
import type { Program } from '../language/program';
import type { SourceFile } from '../language/parse/sourceFile';
import type { Routine, Sequence } from '../language/parse/syntax';
import { showValue, type Value } from '../language/semantics/values';
import { verbatim } from './markdown';

const MOST_BYTES = 32;
const MOST_CHARACTERS = 200;

/** `42 = 0x2A`, or `29 CC 00 (3 bytes)` */
export function valueText(value: Value): string {
  if (typeof value === 'bigint') return value < 10n ? `${value}` : `${hex(value)} = ${value}`;
  if (value.length > MOST_BYTES) return showValue(value, MOST_BYTES);
  return value.length === 0 ? 'no bytes' : `${showValue(value)} (${counted(value.length, 'byte')})`;
}

/** The source text of each parameter, with its default if it has one. */
export function parametersOf(file: SourceFile, { parameters }: Routine | Sequence): string[] {
  return parameters.map((parameter) => file.textAt(parameter));
}

/** The definition in one line, as source where it has one. */
export function signatureOf(definition: Definition): string {
  const { file, name } = definition;
  switch (definition.kind) {
    case 'constant':
    case 'sequence':
    case 'routine': {
      const text = file.textAt(definition.node);
      return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
    }
    case 'label':
      return `${name.text}:`;
    case 'variable': {
      const { statement } = file.lineAt(name.start);
      return statement?.kind === 'repeat' ? file.textAt(statement) : `let ${name.text}`;
    }
    case 'parameter': {
      const { statement } = file.lineAt(name.start);
      const all = statement?.kind === 'sequence' ? statement.parameters : [];
      return file.textAt(all[definition.slot] ?? name);
    }
  }
}

/** A few words to show beside the name. */
export function detailOf(program: Program, definition: Definition): string {
  if (definition.kind === 'label') return `opcode index ${definition.index}`;
  if (definition.kind !== 'constant') return definition.kind;
  const { value } = program.evaluator.constant(definition);
  return value === undefined ? definition.kind : valueText(value);
}

/** The comment above or beside a definition, as Markdown. A user's comment is escaped. */
export function documentationOf(program: Program, { kind, file, name }: Definition): string {
  if (kind === 'parameter') return '';
  const own = file.lineNumberAt(name.start);
  const first = file.firstCommentAbove(own);
  const text = file.lines
    .slice(first, first < own ? own : own + 1)
    .flatMap(({ comment }) => comment?.text ?? [])
    .filter((comment) => codesAllowedBy(comment).length === 0)
    .map((comment) => comment.replace(/^(;+|\/\/+) ?/, '').trimEnd())
    .join('\n');
  return program.sources.libraries.has(file) ? text : verbatim(text);
}
