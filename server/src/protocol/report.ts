// What the command line prints with `--json`. Lines and columns count from 1.

export interface JsonPlace {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface JsonDiagnostic extends JsonPlace {
  severity: 'error' | 'warning' | 'info' | 'hint';
  code: string;
  message: string;
  related: (JsonPlace & { message: string })[];
  /** The two sides of a failed `expect a == b`. */
  actual?: string;
  expected?: string;
}

export interface JsonTestTitle extends JsonPlace {
  title: string;
}

export interface JsonTest extends JsonTestTitle {
  passed: boolean;
  diagnostics: JsonDiagnostic[];
  output: string[];
  /** Simulated time. */
  timeNs: number;
  /** Real time. */
  durationMs: number;
}

/** A host statement or an opcode, and how often it ran. */
export interface JsonCovered extends JsonPlace {
  count: number;
  branches?: { label: string; count: number }[];
}

export interface JsonCoverage {
  file: string;
  statements: JsonCovered[];
  /** Routines and sequences. */
  definitions: (JsonCovered & { name: string })[];
}

export interface JsonTestReport {
  tests: JsonTest[];
  /** The findings of the static checks. */
  diagnostics: JsonDiagnostic[];
  coverage?: JsonCoverage[];
}
