import type { Diagnostic } from '../language/diagnostic';

export const Status = { fine: 0, failed: 1, unusable: 2 } as const;

/** Bad usage, or a file that cannot be read or written. It ends the command with status 2. */
export class UsageError extends Error {}

export function fails({ severity }: Diagnostic, strict = false): boolean {
  return severity === 'error' || (strict && severity === 'warning');
}

export function exitStatusOf(diagnostics: readonly Diagnostic[], strict = false): number {
  return diagnostics.some((found) => fails(found, strict)) ? Status.failed : Status.fine;
}
