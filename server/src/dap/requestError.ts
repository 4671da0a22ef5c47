import { FormatError } from '../formats/formatError';
import { DiagnosticError } from '../language/diagnostic';
import { FileError } from '../language/files';
import type { ErrorPosition } from '../protocol/debugging';
import { LaunchError } from '../runtime/launch';

/** A request that cannot be met. The message is for the user. */
export class RequestError extends Error {
  /** `position` is where the user must correct a file. */
  constructor(
    message: string,
    readonly position?: ErrorPosition,
  ) {
    super(message);
  }
}

/** Whether the error comes from the user's input, and not from a bug in the adapter. */
export function isUserError(error: unknown): error is Error {
  return [RequestError, DiagnosticError, FileError, FormatError, LaunchError].some(
    (kind) => error instanceof kind,
  );
}

export function wholeNumber(value: unknown, name: string, least = -Infinity): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  const range = least === -Infinity ? '' : `, at least ${least}`;
  throw new RequestError(`"${name}" must be a whole number${range}, not ${JSON.stringify(value)}.`);
}

export function text(value: unknown, name: string): string {
  if (typeof value === 'string') return value;
  throw new RequestError(`"${name}" must be a string, not ${JSON.stringify(value)}.`);
}

export function list<T>(value: T[] | undefined, name: string): T[] {
  if (value === undefined || Array.isArray(value)) return value ?? [];
  throw new RequestError(`"${name}" must be a list, not ${JSON.stringify(value)}.`);
}
