// Hover, Watch and the Debug Console.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { functionNamed } from '../../language/semantics/functions';
import { parseExpression } from '../../language/parse/parser';
import { showValue, type Value } from '../../language/semantics/values';
import { keywordNamed } from '../../language/vocabulary';
import { completionsFor } from '../completions';
import { runStatements } from '../consoleStatements';
import { evaluate, valuesFor, type FrameContext } from '../evaluation';
import { text } from '../requestError';
import type { Session } from '../session';
import { itemNamed } from '../variables/scopes';
import { valueItem } from '../variables/values';
import type { Handlers } from './handlers';

export function consoleRequests(session: Session): Handlers {
  const { references, client } = session;
  return {
    evaluate({ expression, frameId, context }: DebugProtocol.EvaluateArguments) {
      const typed = text(expression, 'expression').trim();
      const view = session.view(frameId);
      if (context === 'clipboard')
        return { result: literal(evaluate(typed, view)), variablesReference: 0 };
      const runs = context === 'repl' && !isOnlyLooking(typed, view);
      const value = runs ? runStatements(session, typed, view) : evaluate(typed, view);
      if (value === undefined) return { result: '', variablesReference: 0 };
      // A register has fields, which its value alone would not show.
      const named = itemNamed(/^read\s*\(\s*(\w+)\s*\)$/i.exec(typed)?.[1] ?? typed, view);
      const isRegister = !runs && named?.datum?.kind === 'register';
      const item = isRegister ? named : valueItem(typed, value);
      const { value: shown, name: _name, ...rest } = references.describe(item, frameId);
      const isPlain = typeof value === 'bigint' && context !== 'hover' && !isRegister;
      return { ...rest, result: isPlain ? showValue(value) : shown };
    },

    completions({ text: typed, line, column, frameId }: DebugProtocol.CompletionsArguments) {
      const lines = text(typed, 'text').split(/\r?\n/);
      const current = lines[line === undefined ? 0 : line - client.firstLine] ?? '';
      const before = current.slice(0, column - client.firstColumn);
      return { targets: completionsFor(before, session.view(frameId)) };
    },
  };
}

/** A routine's call that stands alone is a statement, as it is in a program. */
function isOnlyLooking(typed: string, view: FrameContext): boolean {
  const parsed = parseExpression(typed);
  if ('kind' in parsed && parsed.kind === 'call') return !!functionNamed(parsed.name.text);
  const [word = ''] = /^\.?\p{ID_Continue}*/u.exec(typed) ?? [];
  const isName = 'kind' in parsed && valuesFor(word, view).has(word);
  const isAssignment = /^\s*=(?!=)/.test(typed.slice(word.length));
  return (
    isName || !(keywordNamed(word)?.section === 'host' || isAssignment || typed.includes('\n'))
  );
}

/** As it would be written in a program. */
function literal(value: Value): string {
  return typeof value === 'bigint' ? showValue(value) : `x"${showValue(value)}"`;
}
