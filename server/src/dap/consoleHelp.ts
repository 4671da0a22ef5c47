// What `help` prints in the Debug Console.
import { functionNamed, FUNCTIONS, usageOf } from '../language/semantics/functions';
import { nearest } from '../language/suggest';
import { keywordNamed, keywordsAt } from '../language/vocabulary';
import type { FrameContext } from './evaluation';
import { RequestError } from './requestError';
import type { Item } from './variables/item';
import { rowsOf, stepOf } from './variables/paths';
import { itemNamed } from './variables/scopes';

const OVERVIEW = `Type an expression to see its value. That changes nothing.
  status, tdr, rdr, seq, ...  a register; tdr is the transmit word, and rdr the receive word
  status.rdr_full             a field of a register
  index, loop1, loop2         the opcode that the sequencer is at, and its loop counters
  device.status.wel           any other row of Variables
  peek(0x100, 8)              bytes of the device's memory
Type a statement to run it, as the program would.
  send 0x9F                   or any other host statement, or a call of a routine
  let count = 3               sets a variable
  status.rdr_full = 0         sets a row of Variables
Type help and a word for more: help send, help status, help statements, help functions.`;

const LISTS: Readonly<Record<string, () => string[]>> = {
  statements: () => keywordsAt('host').map(({ word }) => word),
  functions: () => FUNCTIONS.map(({ name }) => name),
};

/** `topic` is what follows the word `help`. */
export function helpOn(topic: string, context: FrameContext): string {
  if (!topic) return OVERVIEW;
  if (Object.hasOwn(LISTS, topic)) return LISTS[topic]!().map(helpOnWord).join('\n');
  const item = itemNamed(topic, context);
  const help = helpOnWord(topic) ?? (item && helpOnRow(topic, item));
  if (help) return help;
  const topics = Object.entries(LISTS).flatMap(([name, words]) => [name, ...words()]);
  const meant = nearest(topic, topics);
  const advice = meant
    ? `Did you mean \`help ${meant}\`?`
    : 'Type `help` alone to see what there is.';
  throw new RequestError(`There is no help on \`${topic}\`. ${advice}`);
}

function helpOnWord(word: string): string | undefined {
  const keyword = keywordNamed(word);
  if (keyword) return `${keyword.usage}\n  ${keyword.summary}`;
  const builtIn = functionNamed(word);
  return builtIn && `${usageOf(builtIn)}\n  ${builtIn.summary}`;
}

function helpOnRow(path: string, item: Item): string {
  const rows = rowsOf(item).map((row) => ({
    name: `${path}.${stepOf(row)}`,
    note: row.type ?? '',
  }));
  const width = Math.max(...rows.map(({ name }) => name.length));
  const lines = rows.map(({ name, note }) => `  ${name.padEnd(width)}  ${note}`.trimEnd());
  return [`${path}: ${item.type ?? item.value}`, ...lines].join('\n');
}
