// An explanation as text: the sentence first, and then the bits that are set.
import { CLOCK, STATUS } from '../../hardware/registers';
import type { DecodedField } from '../decode';
import type { Explanation } from './subject';

const MEANINGFUL_AT_ZERO = [CLOCK.divider, CLOCK.receiveDelay, CLOCK.eccMode, STATUS.index].map(
  ({ name }) => name,
);

export interface TableOptions {
  /** Show the fields that are 0 too. */
  readonly all?: boolean;
}

export function explanationLines(
  { heading, summary, fields = [], details = [] }: Explanation,
  { all = false }: TableOptions = {},
): string[] {
  const shown = fields.filter(
    ({ name, value }) => all || value || MEANINGFUL_AT_ZERO.includes(name),
  );
  const rest = shown.length > 0 ? 'Every other field is 0.' : 'Every field is 0.';
  const notes = [...details, ...(shown.length < fields.length ? [rest] : [])];
  return [[heading, summary], table(shown), notes]
    .filter((paragraph) => paragraph.length > 0)
    .flatMap((paragraph, index) => (index === 0 ? paragraph : ['', ...paragraph]));
}

function table(fields: readonly DecodedField[]): string[] {
  if (fields.length === 0) return [];
  const nameWidth = Math.max(...fields.map(({ name }) => name.length), 'field'.length);
  const row = (bits: string, name: string, text: string, meaning: string): string =>
    `${bits.padStart(5)}  ${name.padEnd(nameWidth)}  ${text.padEnd(6)}  ${meaning}`.trimEnd();
  return [
    row('bits', 'field', 'value', '(bit 0 is the most significant)'),
    // Next to a flag that is clear, what it would mean reads as if it had happened.
    ...fields.map(({ bits, name, value, text, meaning, first, last }) =>
      row(bits, name, text, first === last && value === 0 ? '' : meaning),
    ),
  ];
}
