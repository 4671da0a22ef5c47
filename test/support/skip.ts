const missing = new Set<string>();

// At the very end, below mocha's totals, where nobody can overlook it.
process.on('exit', () => {
  for (const what of missing) console.error(`*** SOME TESTS WERE SKIPPED. They need ${what}. ***`);
});

/** Skips a test or a suite for want of a tool. CI installs every tool, so there it fails. */
export function skipWithout(test: { skip(): void }, what: string): void {
  if (process.env.CI) throw new Error(`No test may be skipped in CI, and this one needs ${what}.`);
  missing.add(what);
  test.skip();
}
