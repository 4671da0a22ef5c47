// The `unused` hints: names that nothing mentions, and settings that no opcode reads.
import { operandOf, Operation, operationOf } from '../../hardware/opcodes';
import { COUNTER, MM, type Field } from '../../hardware/registers';
import { SEGMENT_FIELDS, segmentOf } from '../../hardware/shift';
import { fieldOf } from '../../hardware/word';
import type { Report, SourceEdit } from '../diagnostic';
import { removal } from '../edits';
import type { SourceFile } from '../parse/sourceFile';
import { isScope } from '../parse/syntax';
import type { CheckedSequence } from '../sequences/checker';
import type { Flow } from '../sequences/flow';
import type { Span } from '../textFile';
import { placeOf, type Definition, type Names } from './names';

export function reportUnusedNames(file: SourceFile, names: Names, report: Report): void {
  const scopes = file.statements.filter(isScope);
  // A file with no `main` and no test exists to be included or assembled, so its names have users.
  const runs = scopes.some((scope) => scope.kind === 'test' || scope.name.text === 'main');
  const globals = [...names.globals.values()].filter(
    ({ kind, name, file: definedIn }) =>
      definedIn === file &&
      name.text !== 'main' &&
      (kind === 'constant' ? scopes.length > 0 : runs),
  );
  const locals = scopes.flatMap((scope) => (scope.guessed ? [] : names.localsOf(scope)));
  const driven =
    runs && names.globals.has('main') ? undefined : scopes.find(({ kind }) => kind === 'sequence');
  for (const definition of [...globals, ...locals]) {
    if (isUsed(definition) || (definition.kind === 'sequence' && definition.node === driven))
      continue;
    const { kind, name } = definition;
    const edits = kind === 'constant' ? [removalWithComments(file, definition.node)] : [];
    const fixes = edits.length > 0 ? [{ title: `Remove \`${name.text}\``, edits }] : [];
    report('unused', placeOf(definition), `The ${kind} \`${name.text}\` is never used.`, { fixes });
  }
}

/** The comments above a definition go with it, or they would seem to describe the next one. */
function removalWithComments(file: SourceFile, definition: Span): SourceEdit {
  const number = file.lineNumberAt(definition.start);
  const { start } = file.lines[file.firstCommentAbove(number)]!;
  return { file, start, end: file.lines[number + 1]?.start ?? file.text.length, text: '' };
}

function isUsed({ name, references }: Definition): boolean {
  return name.text.startsWith('_') || references.some(({ writes }) => !writes);
}

/** Cached by flow, which is reused after an edit that does not change the sequence's registers. */
const knownReasons = new WeakMap<Flow, Map<Field, string | undefined>>();

export function reportUnusedSettings({ assembly, flow }: CheckedSequence, report: Report): void {
  if (!flow) return;
  const { file } = assembly.sequence;
  const reasons = knownReasons.get(flow) ?? new Map<Field, string | undefined>();
  knownReasons.set(flow, reasons);
  for (const { field, directive, span } of assembly.settings) {
    if (!reasons.has(field)) reasons.set(field, whyUnused(field, flow));
    const reason = reasons.get(field);
    if (!reason) continue;
    const edits = [removal(file, directive)];
    const isWhole = span === directive || directive.options.length === 1;
    const fixes = isWhole ? [{ title: 'Remove this setting', edits }] : [];
    report('unused', file.place(span), `This setting has no effect: ${reason}.`, { fixes });
  }
}

function whyUnused(field: Field, { bytes, counter }: Flow): string | undefined {
  const lacks = (operation: number, mnemonic: string): string | undefined =>
    bytes.some((byte) => operationOf(byte) === operation)
      ? undefined
      : `there is no \`${mnemonic}\``;
  if (field === COUNTER.compare1) return lacks(Operation.bneInc1, 'bne_inc1');
  if (field === COUNTER.compare2) return lacks(Operation.bneInc2, 'bne_inc2');
  if (field === MM.matchValue) return lacks(Operation.bneRdr, 'bne_rdr');

  for (const [segment, fields] of Object.entries(SEGMENT_FIELDS)) {
    if (!Object.values(fields).includes(field)) continue;
    const shifts = bytes.filter((byte) => segmentOf(byte) === segment);
    if (shifts.length === 0) return `there is no \`shift_${segment}\``;
    if (shifts.some((byte) => operandOf(byte) === 0)) return undefined;
    const reason = `every \`shift_${segment}\` has an operand`;
    if (field === fields.bits) return reason;
    const isDirection = field === fields.tx || field === fields.rx;
    if (isDirection && fieldOf(counter, fields.force) === 0)
      return `${reason}, and \`force\` is not set`;
  }
  return undefined;
}
