// Quick fixes that give a device's command a frame of its own.
import { DEFAULT_SELECT } from '../../hardware/board';
import { hex, listed } from '../../hardware/notation';
import type { SeepromCommand } from '../../hardware/seeprom';
import type { Fix, SourceEdit } from '../../language/diagnostic';
import { lineAbove } from '../../language/edits';
import type { SourceFile } from '../../language/parse/sourceFile';
import { contains, extentOf, isBlock, type Statement } from '../../language/parse/syntax';
import { flatten } from '../../language/parse/walk';
import { userStatementOf, type Origin } from '../origin';
import { INDENT, statementAt, type PlacedStatement } from './fixes';

/** These make no transfer, so a `load` above them still belongs to the `send` below. */
const NEUTRAL_KINDS: readonly Statement['kind'][] = [
  'let',
  'wait',
  'expect',
  'print',
  'reply',
  'poke',
];

/** Sends these one-byte commands before the transaction that `start` began, on the line `select`. */
export function sendFirst(
  start: Origin,
  commands: readonly SeepromCommand[],
  select: number,
): Fix[] {
  const frames = start();
  const own = statementAt(userStatementOf(start));
  if (!own) return [];
  const isLibraryCall = frames[0]!.isLibrary === true;
  const spot = isLibraryCall
    ? { ...own, reload: [] }
    : frames.flatMap(({ place }) => spotBefore(statementAt(place)) ?? [])[0];
  if (!spot) return [];

  const { file, statement, reload } = spot;
  const comment = ({ name }: SeepromCommand): string => `  ; ${name}`;
  const edits: SourceEdit[] = [];
  let lines = commands.map(
    (command) => `seeprom_command(${hex(command.byte, 2)})${comment(command)}`,
  );
  if (!isLibraryCall && !(select === DEFAULT_SELECT && includesSeepromLibrary(file))) {
    const name = oneByteSequence(spot, select, edits);
    lines = [
      `load ${name}`,
      ...commands.map((command) => `send ${hex(command.byte, 2)}${comment(command)}`),
    ];
    // The second `send` must not find the first frame still open.
    if (commands.length > 1) lines.splice(2, 0, 'wait idle');
  }
  edits.push(...[...lines, ...reload].map((line) => lineAbove(file, statement, line)));
  const names = commands.map(({ name }) => name);
  return [{ title: `Send ${listed(names, 'and')} first`, edits }];
}

/** Turns `seeprom_command([FIRST, REST])` into two calls. */
export function splitFrame(origin: Origin): Fix[] {
  const found = statementAt(userStatementOf(origin));
  if (found?.statement.kind !== 'invoke') return [];
  const { file, statement } = found;
  const { name, args } = statement.call;
  const [first, second] = args[0]?.kind === 'list' ? args[0].items : [];
  const isOneByte = first?.kind === 'integer' || first?.kind === 'name';
  if (name.text !== 'seeprom_command' || !isOneByte || !second) return [];
  const edits = [
    lineAbove(file, statement, `seeprom_command(${file.textAt(first)})`),
    { file, start: first.start, end: second.start, text: '' },
  ];
  return [{ title: 'Send the command in a frame of its own', edits }];
}

/**
 * Where another transaction can go before the one that this statement starts: above its `load`, or
 * else above itself, with the `load` repeated. There is no such spot if its routine has no `load`.
 */
function spotBefore(
  found: PlacedStatement | undefined,
): (PlacedStatement & { reload: string[] }) | undefined {
  if (!found) return undefined;
  const { file, statement } = found;
  const scope = scopeOf(found);
  const earlier = flatten([scope]).filter(({ start }) => start < statement.start);
  const load = earlier.findLast(({ kind }) => kind === 'load');
  if (!load) return undefined;
  const between = earlier.slice(earlier.indexOf(load) + 1);
  const isLoadInBlock = earlier.some(
    (block) =>
      isBlock(block) &&
      contains(extentOf(block), load.start) &&
      !contains(extentOf(block), statement.start),
  );
  // Which `load` ran depends on the path, so no one edit is right.
  if (isLoadInBlock) return undefined;
  return between.every(({ kind }) => NEUTRAL_KINDS.includes(kind))
    ? { file, statement: load, reload: [] }
    : { file, statement, reload: [file.textAt(load)] };
}

function scopeOf({ file, statement }: PlacedStatement): Statement {
  return file.statements.find((top) => contains(extentOf(top), statement.start)) ?? statement;
}

function includesSeepromLibrary({ statements }: SourceFile): boolean {
  return statements.some(
    (statement) =>
      statement.kind === 'include' &&
      statement.source.kind === 'library' &&
      statement.source.name.text.toLowerCase() === 'seeprom',
  );
}

/** Gives the name of a sequence that sends one byte, and adds it to `edits` unless the file has it. */
function oneByteSequence(spot: PlacedStatement, select: number, edits: SourceEdit[]): string {
  const { file } = spot;
  const body = [`select ${select}`, 'shift_n1 1', 'deselect'];
  for (const statement of file.statements) {
    if (statement.kind !== 'sequence' || statement.parameters.length > 0) continue;
    const lines = statement.body.map((line) => file.textAt(line).replace(/\s+/g, ' '));
    if (lines.join() === body.join()) return statement.name.text;
  }
  let name = 'one_byte_command';
  for (let number = 2; file.text.includes(name); number++) name = `one_byte_command_${number}`;
  const { start } = file.lines[file.firstCommentAbove(file.lineNumberAt(scopeOf(spot).start))]!;
  const text = [`sequence ${name}`, ...body.map((line) => INDENT + line), 'end', '', ''].join(
    file.eol,
  );
  edits.push({ file, start, end: start, text });
  return name;
}
