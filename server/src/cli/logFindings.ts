// One bug in a driver's loop shows on thousands of a log's lines. People are shown the first few.
import type { Diagnostic } from '../language/diagnostic';
import { MOST_FINDINGS_PER_CODE } from '../runtime/drivers/log/driver';
import { stderr } from './terminal';

const MOST_PRINTED = 10;

export function firstOfEachCode(findings: readonly Diagnostic[]): Diagnostic[] {
  const counts = new Map<string, number>();
  return findings.filter(({ code }) => {
    counts.set(code, (counts.get(code) ?? 0) + 1);
    return counts.get(code)! <= MOST_PRINTED;
  });
}

/** Gives the total of each code that was found more often than it was shown. */
export function printTotals(totals: ReadonlyMap<string, number>, isJson = false): void {
  const most = isJson ? MOST_FINDINGS_PER_CODE : MOST_PRINTED;
  const more = isJson ? '' : `, and --json lists up to ${MOST_FINDINGS_PER_CODE}`;
  for (const [code, total] of totals) {
    if (total > most)
      stderr.line(`${code} was found ${total} times. The first ${most} are shown${more}.`);
  }
}
