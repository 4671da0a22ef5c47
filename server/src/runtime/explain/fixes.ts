// Quick fixes for what a run finds. Only a program gets them: C source and logs are not ours to edit.
import { hexWord } from '../../hardware/notation';
import { CLOCK_SPEED_BITS } from '../../hardware/registers';
import { wordOf, type Word } from '../../hardware/word';
import type { Fix } from '../../language/diagnostic';
import { INDENT, lineAbove } from '../../language/edits';
import { SourceFile } from '../../language/parse/sourceFile';
import { isElseIf, type Statement } from '../../language/parse/syntax';
import type { Place } from '../../language/textFile';
import type { RunView } from '../observer';
import { userStatementOf, type Origin } from '../origin';

export interface PlacedStatement {
  readonly file: SourceFile;
  readonly statement: Statement;
}

export function statementAt({ file, start }: Place): PlacedStatement | undefined {
  if (!(file instanceof SourceFile)) return undefined;
  const { statement } = file.lineAt(start);
  return statement && { file, statement };
}

/** Puts these lines above the user's statement. */
export function insertAbove(origin: Origin, title: string, lines: readonly string[]): Fix[] {
  const found = statementAt(userStatementOf(origin));
  // A line above a `while` would run once, and its condition runs on every pass. One above an
  // `else if` would belong to the branch before it.
  if (!found || found.statement.kind === 'while' || isElseIf(found.statement)) return [];
  const { file, statement } = found;
  const indent = statement.kind === 'end' ? INDENT : '';
  return [{ title, edits: lines.map((line) => lineAbove(file, statement, indent + line)) }];
}

/** For a run that is ending: adds lines that work on `engine` to the end of `main` or the test. */
export function insertAtEnd(
  run: RunView,
  engine: number,
  title: string,
  lines: readonly string[],
): Fix[] {
  const choice = engine === run.state.engine ? [] : [`engine ${engine}`];
  return insertAbove(run.origin, title, [...choice, ...lines]);
}

/** Replaces the number in the `write clock, NUMBER` at `origin`, if that is what stands there. */
export function rewriteClock(origin: Origin | undefined, clock: Word): Fix[] {
  const found = origin && statementAt(userStatementOf(origin));
  const value = found?.statement.kind === 'write' ? found.statement.args[1] : undefined;
  if (!found || value?.kind !== 'integer') return [];
  // Only the divider and the receive delay change. `load` may have changed the ECC mode since.
  const text = hexWord(withClockSpeed(wordOf(value.value), clock));
  return [{ title: `Write ${text} to \`clock\``, edits: [{ ...found.file.place(value), text }] }];
}

function withClockSpeed(clock: Word, from: Word): Word {
  return { hi: (clock.hi & ~CLOCK_SPEED_BITS) | (from.hi & CLOCK_SPEED_BITS), lo: clock.lo };
}
