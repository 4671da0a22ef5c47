/** What `spiseq disasm --json` prints. */
export interface DisasmResult {
  source: string;
  /** Only what holds whatever the values that were not given. `line` is 1-based, in `source`. */
  diagnostics: { line: number; severity: string; code: string; message: string }[];
}
