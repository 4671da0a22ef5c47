// How V8 collects the language server's garbage: for quick edits, or for little memory.
import { setFlagsFromString } from 'node:v8';

/** About 25,000 lines. Below it, memory is no concern, and frequent collections would delay edits. */
const LARGE_CHARACTERS = 500_000;

/** Each edit makes megabytes of short-lived objects. With more room for them, fewer are copied. */
export function tuneHeapForEdits(): void {
  setFlagsFromString('--semi-space-growth-factor=16');
}

/** Call it before parsing. By default, garbage may grow to several times the live data. */
export function tuneHeapFor(characters: number): void {
  if (characters > LARGE_CHARACTERS) setFlagsFromString('--heap-growing-percent=15');
}
