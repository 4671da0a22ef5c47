// The results, as the rows of a Markdown table.
import type { Cost } from './measure';

export interface Row {
  what: string;
  measured: string;
  goal?: string;
  /** Absent where there is no goal, or nothing to hold it against. */
  met?: boolean;
}

const milliseconds = (ms: number) => `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
export const times = (ratio: number) => `${ratio.toFixed(1)} times`;

export function costOf({ ms, megabytes }: Cost) {
  return milliseconds(ms) + (Number.isNaN(megabytes) ? '' : `, ${megabytes.toFixed(0)} MB`);
}

export function under(limitMs: number, what: string, ms: number): Row {
  return { what, measured: milliseconds(ms), goal: `under ${limitMs} ms`, met: ms < limitMs };
}

export const HEADING = '| What | Measured | Goal | |\n| --- | --- | --- | --- |';

export function line({ what, measured, goal = '', met }: Row) {
  return `| ${what} | ${measured} | ${goal} | ${met === undefined ? '' : met ? 'met' : '**missed**'} |`;
}
