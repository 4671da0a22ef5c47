// Every diagnostic code. They are public, and never change. docs/diagnostics.md explains each.

export type Severity = 'error' | 'warning' | 'info' | 'hint';

export const SEVERITIES = {
  // Found by the static checker
  syntax: 'error',
  'undefined-name': 'error',
  'duplicate-name': 'error',
  'wrong-type': 'error',
  'wrong-arguments': 'error',
  'out-of-range': 'error',
  'missing-file': 'error',
  'too-many-opcodes': 'error',
  'bad-select': 'error',
  'shift-without-select': 'error',
  'n2-before-n1': 'error',
  'shift-too-long': 'error',
  'match-without-receive': 'error',
  'secure-loop': 'error',
  'missing-deselect': 'warning',
  'unpaced-receive': 'warning',
  'paced-match': 'warning',
  'secure-receive': 'warning',
  'counter-reuse': 'warning',
  'ecc-length': 'warning',
  'empty-shift': 'warning',
  'partial-byte': 'warning',
  'unknown-opcode': 'warning',
  'image-format': 'warning',
  'qemu-differs': 'info',
  unreachable: 'hint',
  unused: 'hint',

  // Found by running
  'expect-failed': 'error',
  deadlock: 'error',
  'access-failed': 'error',
  'status-error': 'error',
  'log-unreadable': 'error',
  'log-differs': 'warning',
  'log-incomplete': 'hint',
  'register-dump': 'info',
  'sequencer-error': 'error',
  'step-limit': 'error',
  'tdr-overrun': 'error',
  'rdr-underrun': 'error',
  'ecc-uncorrectable': 'error',
  'port-mux': 'error',
  'route-error': 'error',
  'occ-error': 'error',
  'bmc-error': 'error',
  'boot-failed': 'warning',
  locked: 'error',
  'mapped-read': 'error',
  'write-not-enabled': 'warning',
  'write-protected': 'warning',
  'device-busy': 'warning',
  'page-wrap': 'warning',
  'unknown-command': 'warning',
  'incomplete-command': 'warning',
  'extra-bytes': 'warning',
  'address-wraps': 'warning',
  'empty-read': 'warning',
  'send-mismatch': 'warning',
  'recv-mismatch': 'warning',
  'stale-data': 'warning',
  race: 'warning',
  'clock-too-fast': 'warning',
  'bad-clock': 'warning',
  'ecc-corrected': 'warning',
  'no-device': 'warning',
  unfinished: 'warning',
  'lock-held': 'warning',
} as const satisfies Record<string, Severity>;

export type DiagnosticCode = keyof typeof SEVERITIES;

/** The chip goes on after these, so a test may provoke one and look at what follows. */
const ALLOWABLE_ERRORS: readonly DiagnosticCode[] = [
  'sequencer-error',
  'tdr-overrun',
  'rdr-underrun',
  'ecc-uncorrectable',
  'port-mux',
  'locked',
  'mapped-read',
];

export function isCode(word: string): word is DiagnosticCode {
  return Object.hasOwn(SEVERITIES, word);
}

/** Whether `; allow` silences it. */
export function isAllowable(code: DiagnosticCode): boolean {
  return SEVERITIES[code] !== 'error' || ALLOWABLE_ERRORS.includes(code);
}
