// In the language, text is bytes in UTF-8.
import { DiagnosticError } from '../../language/diagnostic';
import { bytes, showText, type Constraint } from '../../language/semantics/values';

const LONGEST_TEXT = 1024;

/** For a name or a path. A control character in it is escaped, so messages may quote it. */
export function textArgument(what: string): Constraint<string> {
  return {
    ...bytes(what),
    check(value) {
      if (typeof value === 'bigint') {
        throw new DiagnosticError(
          'wrong-type',
          `${what} must be text in quotes, but this is an integer.`,
        );
      }
      if (value.length <= LONGEST_TEXT) return showText(value);
      throw new DiagnosticError('out-of-range', `${what} has at most ${LONGEST_TEXT} bytes.`);
    },
  };
}

export function textValue(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
