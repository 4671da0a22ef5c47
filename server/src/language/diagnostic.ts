import { SEVERITIES, type DiagnosticCode, type Severity } from './codes';
import { LIMITS } from './limits';
import type { Place } from './textFile';

export interface Related {
  readonly place: Place;
  readonly message: string;
}

/** Replaces a span of a file. */
export interface SourceEdit extends Place {
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly SourceEdit[];
}

export interface Details {
  readonly related?: readonly Related[];
  readonly fixes?: readonly Fix[];
  /** For a fault in a routine: the statement of `main` or the test that led there. */
  readonly origin?: Place;
  /** Tells apart findings that have one code and one place, but are not repeats of each other. */
  readonly occasion?: string;
  /** The two sides of a failed `expect a == b`. */
  readonly comparison?: { readonly actual: string; readonly expected: string };
}

export interface Diagnostic extends Details {
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly message: string;
  readonly place: Place;
}

export type Report = (
  code: DiagnosticCode,
  place: Place,
  message: string,
  details?: Details,
) => void;

export function diagnostic(
  code: DiagnosticCode,
  place: Place,
  message: string,
  details?: Details,
): Diagnostic {
  return { code, severity: SEVERITIES[code], message, place, ...details };
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

/** One for each code and place: a loop, or several tests, can meet one fault many times. */
export class DiagnosticSet {
  private readonly byKey = new Map<string, Diagnostic>();

  /** Returns whether it is new. */
  add(found: Diagnostic): boolean {
    const { file, start, end } = found.place;
    const key = `${found.code} ${file.lineNumberAt(start)} ${start} ${end} ${file.path} ${found.occasion}`;
    const known = this.byKey.get(key);
    this.byKey.set(key, known ? withOriginOf(found, known) : found);
    return !known;
  }

  /** In the order that they were found. */
  get all(): Diagnostic[] {
    return [...this.byKey.values()];
  }
}

/** Keeps the first diagnostics of each severity, so that a generated file cannot flood the user. */
export class BoundedDiagnostics {
  private readonly kept = new DiagnosticSet();
  private readonly counts = { error: 0, warning: 0, info: 0, hint: 0 };

  /** Whether one more with this code would be left out. */
  isFull(code: DiagnosticCode): boolean {
    return this.counts[SEVERITIES[code]] >= LIMITS.diagnostics;
  }

  add(found: Diagnostic): void {
    const { severity, message } = found;
    if (this.isFull(found.code)) return;
    const isLast = this.counts[severity] === LIMITS.diagnostics - 1;
    const note = ` After ${LIMITS.diagnostics} ${severity} messages, no more are shown.`;
    if (this.kept.add(isLast ? { ...found, message: message + note } : found))
      this.counts[severity]++;
  }

  get all(): Diagnostic[] {
    return this.kept.all;
  }
}

const MOST_RELATED = 32;

/** Adds the new origin as a note, so that a routine that fails in two tests names both. */
function withOriginOf(again: Diagnostic, known: Diagnostic): Diagnostic {
  const { origin } = again;
  const { related = [] } = known;
  if (!origin || !isError(again) || related.length >= MOST_RELATED) return known;
  if (related.some(({ place }) => place.file === origin.file && place.start === origin.start))
    return known;
  const message =
    again.message === known.message ? 'Also from here.' : `Also from here: ${again.message}`;
  return { ...known, related: [...related, { place: origin, message }] };
}

/** A diagnostic that has no place yet. The code that catches it knows where it belongs. */
export class DiagnosticError extends Error {
  constructor(
    readonly code: DiagnosticCode,
    message: string,
    readonly details?: Details,
  ) {
    // It is the user's mistake and not ours, and a stack trace would be most of its cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}
