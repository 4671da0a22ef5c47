// Each row of the Variables view has a path, such as `status.rdr_full`, that expressions can use.
import { registerNamed } from '../../hardware/registers';
import type { Value } from '../../language/semantics/values';
import { nearest } from '../../language/suggest';
import { RequestError } from '../requestError';
import type { Item } from './item';

/** These rows of the sequencer and of the board need no scope before them. Nor does a register. */
const SHORT_NAMES = { sequencer: /^(index|loop[12])$/, board: /^engine\d+$/ };

/** A row's name as a step of a path: `RDR full` is `rdr_full`, and `loop 1` is `loop1`. */
export function stepOf({ name }: Item): string {
  if (name.startsWith('[')) return name;
  const words = name.toLowerCase().match(/[a-z\d]+/g) ?? [];
  return words.join('_').replace(/_(?=\d)/g, '');
}

/** Whether a path can start with this word. `scopes` are the names of the top rows. */
export function startsPath(word: string, scopes: readonly string[]): boolean {
  return scopeOfShortName(word) !== undefined || scopes.includes(word);
}

/** The scopes, and those of their rows that have a short name. */
export function rowsStartingPaths(scopes: Item[]): Item[] {
  const short = (scope: Item): Item[] =>
    rowsOf(scope).filter((row) => scopeOfShortName(stepOf(row)) === stepOf(scope));
  return [...scopes, ...scopes.flatMap(short)];
}

/**
 * Gives each row and its descendants their paths. If the program has taken a row's short name,
 * that row keeps its scope in front.
 */
export function withPaths(
  items: Item[],
  parent: string,
  isTaken: (word: string) => boolean,
): Item[] {
  return items.map((item) => {
    const step = stepOf(item);
    const isShort = scopeOfShortName(step) === parent;
    const full = step.startsWith('[') || !parent ? parent + step : `${parent}.${step}`;
    const path = isShort ? step : full.replace('.registers.', '.');
    const { children } = item;
    return {
      ...item,
      evaluateName: isShort && isTaken(step) ? full : path,
      children: children && ((start, count) => withPaths(children(start, count), path, isTaken)),
    };
  });
}

/** Throws if there is no such row. */
export function itemAt(path: string, scopes: Item[]): Item {
  const [first = '', ...rest] = path.split('.');
  const scope = scopeOfShortName(first);
  const steps = scope ? [scope, first, ...rest] : [first, ...rest];
  let item: Item = { name: '', value: '', children: () => scopes };
  for (const step of steps) {
    const rows = rowsOf(item);
    const found = rows.find((row) => isSameStep(stepOf(row), step));
    if (!found) throw noSuchRow(item, step, rows);
    item = found;
  }
  return item;
}

/** The rows that a path can go on to. An engine's registers count as its own. */
export function rowsOf(item: Item): Item[] {
  const rows = item.length === undefined ? (item.children?.() ?? []) : [];
  const registers = item.name ? rows.find((row) => stepOf(row) === 'registers')?.children?.() : [];
  return [...rows, ...(registers ?? [])].filter((row) => !row.name.startsWith('['));
}

/** What the row stands for in an expression. One that shows words is that text. */
export function valueOfItem({ raw, value }: Item): Value {
  const number = /^(0x[\dA-F]+|\d+)(?: \(|$)/.exec(value)?.[1];
  return raw ?? (number === undefined ? new TextEncoder().encode(value) : BigInt(number));
}

function scopeOfShortName(word: string): string | undefined {
  if (registerNamed(word)) return 'registers';
  return Object.entries(SHORT_NAMES).find(([, pattern]) => pattern.test(word))?.[0];
}

function isSameStep(step: string, typed: string): boolean {
  return step.replaceAll('_', '') === typed.toLowerCase().replaceAll('_', '');
}

function noSuchRow(parent: Item, step: string, rows: readonly Item[]): RequestError {
  const steps = rows.map(stepOf);
  if (!parent.name) {
    return new RequestError(
      `\`${step}\` has no fields. A dot goes after a register, as in \`status.rdr_full\`, or after one of ${steps.join(', ')}.`,
    );
  }
  const meant = nearest(step, steps);
  const all = steps.length > 0 ? `It has ${steps.join(', ')}.` : 'It has no fields at all.';
  return new RequestError(
    `\`${stepOf(parent)}\` has no \`${step}\`. ${meant ? `Did you mean \`${meant}\`?` : all}`,
  );
}
