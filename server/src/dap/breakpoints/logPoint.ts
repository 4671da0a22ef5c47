// A log point's message: text, with expressions in braces.
import { showValue } from '../../language/values';
import { look, type View } from '../evaluation';
import { isRefusal } from '../refusal';

const MOST_BYTES = 256;

export function logLine(message: string, view: View): string {
  return message.replace(/\{([^{}]+)\}/g, (_whole, expression: string) => {
    try {
      return showValue(look(expression, view), MOST_BYTES);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return `<${error.message}>`;
    }
  });
}
