// Hover, Watch and the Debug Console.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { parseExpression } from '../../language/parse/parser';
import { ASSIGNMENT_SIGN } from '../../language/parse/syntaxError';
import { functionNamed } from '../../language/semantics/functions';
import { showValue, type Value } from '../../language/semantics/values';
import { keywordNamed } from '../../language/vocabulary';
import { completionsFor } from '../completions';
import { helpOn } from '../consoleHelp';
import { runStatements } from '../consoleStatements';
import { joinPaths } from '../dottedNames';
import { evaluate, isProgramName, valuesFor, type FrameContext } from '../evaluation';
import { RequestError, text } from '../requestError';
import type { Session } from '../session';
import { isWholeRegister } from '../variables/item';
import { itemNamed, printed } from '../variables/scopes';
import { valueItem } from '../variables/values';
import type { ConsoleHandlers } from './handlers';
import { setItem } from './variables';

const NO_RESULT = { result: '', variablesReference: 0 };

type Result = DebugProtocol.EvaluateResponse['body'];

export function consoleRequests(session: Session): ConsoleHandlers {
  const { references, client, output } = session;

  /** A row of Variables shows as it does there, with its meaning and its fields. */
  function look(typed: string, frameId: number | undefined, isHover: boolean): Result {
    const context = session.contextOf(frameId);
    const row = isProgramName(typed, context) ? undefined : itemNamed(typed, context);
    if (!row) return resultOf(typed, evaluate(typed, context), frameId, isHover);
    const { value: result, name: _name, ...rest } = references.describe(row, frameId);
    return { ...rest, result };
  }

  function resultOf(
    typed: string,
    value: Value,
    frameId: number | undefined,
    isHover = false,
  ): Result {
    const {
      value: shown,
      name: _name,
      ...rest
    } = references.describe(valueItem(typed, value), frameId);
    return { ...rest, result: typeof value === 'bigint' && !isHover ? showValue(value) : shown };
  }

  function assign(target: string, value: string, frameId: number | undefined): Result {
    const item = itemNamed(target, session.contextOf(frameId));
    if (!item) throw new RequestError('Only a variable or a row of Variables can be set.');
    setItem(session, item, value, frameId);
    return look(target, frameId, false);
  }

  function runInConsole(typed: string, frameId: number | undefined): Result {
    const context = session.contextOf(frameId);
    const [asksHelp, topic = ''] = /^(?:help|\?)(?:\s+([\w.]+))?$/i.exec(typed) ?? [];
    if (asksHelp && (topic || !isProgramName(typed, context))) {
      output.say('info', helpOn(topic, context));
      output.flush();
      return NO_RESULT;
    }
    const { hasLet, target, value } = assignmentIn(typed);
    // `let index = 3` makes a variable, as it would in a program.
    const setsRow = hasLet
      ? target.includes('.')
      : !isProgramName(target, context) && itemNamed(target, context);
    if (setsRow) return assign(target, value, frameId);
    if (isExpressionOnly(joinPaths(typed), context)) return look(typed, frameId, false);
    const result = runStatements(session, withRegistersInFull(typed, context), context);
    return result === undefined ? NO_RESULT : resultOf(typed, result, frameId);
  }

  return {
    evaluate({ expression, frameId, context: purpose }) {
      const typed = text(expression, 'expression').trim();
      if (purpose === 'repl') return runInConsole(typed, frameId);
      if (purpose !== 'clipboard') return look(typed, frameId, purpose === 'hover');
      const inQuotes = (bytes: Uint8Array): string => `x"${showValue(bytes)}"`;
      return { ...NO_RESULT, result: printed(typed, session.contextOf(frameId), inQuotes) };
    },

    setExpression({ expression, value, frameId }) {
      const { result, ...rest } = assign(text(expression, 'expression').trim(), value, frameId);
      return { ...rest, value: result };
    },

    completions({ text: typed, line, column, frameId }) {
      const lines = text(typed, 'text').split(/\r?\n/);
      const current = lines[line === undefined ? 0 : line - client.firstLine] ?? '';
      const before = current.slice(0, column - client.firstColumn);
      return { targets: completionsFor(before, session.contextOf(frameId)) };
    },
  };
}

/** The parts of a one-line assignment, with `x += 1` and `x++` spelled out. Else they are empty. */
function assignmentIn(typed: string): { hasLet: boolean; target: string; value: string } {
  const [, hasLet, target = '', rest = ''] = /^(let\s+)?([\w.[\]]+)\s*(.*)$/i.exec(typed) ?? [];
  const [sign] = ASSIGNMENT_SIGN.exec(rest) ?? [];
  if (!sign) return { hasLet: false, target: '', value: '' };
  const right = rest.slice(sign.length);
  const operand = sign.endsWith('=') ? `(${right})` : `1 ${right}`;
  const value = sign === '=' ? right : `${target} ${sign.slice(0, -1)} ${operand}`;
  return { hasLet: hasLet !== undefined, target, value };
}

/** A routine's call that stands alone is a statement, as it is in a program. */
function isExpressionOnly(typed: string, context: FrameContext): boolean {
  const parsed = parseExpression(typed);
  if ('kind' in parsed && parsed.kind === 'call') return !!functionNamed(parsed.name.text);
  const [word = ''] = /^\.?\p{ID_Continue}*/u.exec(typed) ?? [];
  const isName = 'kind' in parsed && valuesFor(word, context).has(word);
  const isAssignment = ASSIGNMENT_SIGN.test(typed.slice(word.length).trimStart());
  return (
    isName || !(keywordNamed(word)?.section === 'host' || isAssignment || typed.includes('\n'))
  );
}

/** `print` drops an integer's leading zeros, so a register's name becomes its 16 digits as text. */
function withRegistersInFull(statement: string, context: FrameContext): string {
  if (!/^print\b.*$/i.test(statement)) return statement;
  // Text in quotes and anything in brackets is matched only to be passed over.
  const argument = /"(?:\\.|[^"\\])*"|[([].*[)\]]|(?<=(?:^print|,)\s*)\b[\w.]+(?=\s*(?:,|$))/gi;
  return statement.replace(argument, (found) => {
    const item = itemNamed(found, context);
    return item && isWholeRegister(item) ? `"${item.value}"` : found;
  });
}
