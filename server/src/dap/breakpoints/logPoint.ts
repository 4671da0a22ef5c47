// A log point's message: text, with expressions in braces.
import { showValue } from '../../language/semantics/values';
import { evaluate, type FrameContext } from '../evaluation';
import { isUserError } from '../requestError';

const MOST_BYTES = 256;

export function logLine(message: string, view: FrameContext): string {
  return message.replace(/\{([^{}]+)\}/g, (_whole, expression: string) => {
    try {
      return showValue(evaluate(expression, view), MOST_BYTES);
    } catch (error) {
      if (!isUserError(error)) throw error;
      return `<${error.message}>`;
    }
  });
}
