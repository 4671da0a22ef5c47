// Quick fixes that give a device's command a frame of its own.
import { DEFAULT_SELECT } from '../../hardware/board';
import { hex, hexDigits, listed } from '../../hardware/notation';
import type { SeepromCommand } from '../../hardware/seeprom';
import type { Fix, SourceEdit } from '../../language/diagnostic';
import { INDENT, lineAbove } from '../../language/edits';
import type { SourceFile } from '../../language/parse/sourceFile';
import { contains, extentOf, isBlock, type Statement } from '../../language/parse/syntax';
import { flatten } from '../../language/parse/walk';
import { userStatementOf, type Origin } from '../origin';
import { statementAt, type PlacedStatement } from './fixes';

/** These make no transfer, so a `load` above them still belongs to the `send` below. */
const NEUTRAL_KINDS: readonly Statement['kind'][] = [
  'let',
  'wait',
  'expect',
  'print',
  'reply',
  'poke',
];

/** Where a transaction can be put in front of another. */
interface Spot extends PlacedStatement {
  /** How the code there sets its transactions up, which the new lines then follow. */
  readonly style: 'library' | 'load' | 'raw';
  /** The lines that bring back the set-up of the transaction that follows. */
  readonly reload: readonly string[];
}

/** Sends these one-byte commands before the transaction that `start` began, on the line `select`. */
export function sendFirst(
  start: Origin,
  commands: readonly SeepromCommand[],
  select: number,
): Fix[] {
  const frames = start();
  const own = statementAt(userStatementOf(start));
  const spot: Spot | undefined = frames[0]!.isLibrary
    ? own && { ...own, style: 'library', reload: [] }
    : frames.flatMap(({ place }) => spotBefore(statementAt(place)) ?? [])[0];
  if (!spot) return [];

  const { file, statement, style, reload } = spot;
  const each = (statementFor: (byte: string) => string, ...after: string[]): string[] =>
    commands.flatMap(({ byte, name }) => [`${statementFor(hex(byte, 2))}  ; ${name}`, ...after]);
  const edits: SourceEdit[] = [];
  let lines: string[];
  if (style === 'raw') {
    const seq = `0x1${hexDigits(select, 1)}31100000000000`;
    lines = [`write seq, ${seq}`, ...each((byte) => `write tdr, ${byte} << 56`, 'wait idle')];
  } else if (style === 'library' || (select === DEFAULT_SELECT && includesSeepromLibrary(file))) {
    lines = each((byte) => `seeprom_command(${byte})`);
  } else {
    // A second `send` must not find the first frame still open. After the last, `load` waits.
    const sends = each((byte) => `send ${byte}`, 'wait idle').slice(0, -1);
    lines = [`load ${oneByteSequence(spot, select, edits)}`, ...sends];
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
 * A raw write of `seq` counts as one.
 */
function spotBefore(found: PlacedStatement | undefined): Spot | undefined {
  if (!found) return undefined;
  const { file, statement } = found;
  const scope = scopeOf(found);
  const earlier = flatten([scope]).filter(({ start }) => start < statement.start);
  const load = earlier.findLast((one) => one.kind === 'load' || writesSeq(file, one));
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
  const style = load.kind === 'load' ? 'load' : 'raw';
  if (between.every(({ kind }) => NEUTRAL_KINDS.includes(kind))) {
    return { file, statement: load, style, reload: [] };
  }
  return { file, statement, style, reload: [file.textAt(load)] };
}

function writesSeq(file: SourceFile, statement: Statement): boolean {
  const register = statement.kind === 'write' ? statement.args[0] : undefined;
  return register !== undefined && file.textAt(register).toLowerCase() === 'seq';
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
