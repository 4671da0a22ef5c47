// A log point's message: text, with expressions in braces.
import { showValue } from '../../language/semantics/values';
import type { FrameContext } from '../evaluation';
import { isUserError } from '../requestError';
import { printed } from '../variables/scopes';

const MOST_BYTES = 256;

export function logLine(message: string, context: FrameContext): string {
  return message.replace(/\{([^{}]+)\}/g, (_whole, expression: string) => {
    try {
      return printed(expression.trim(), context, (bytes) => showValue(bytes, MOST_BYTES));
    } catch (error) {
      if (!isUserError(error)) throw error;
      return `<${error.message}>`;
    }
  });
}
