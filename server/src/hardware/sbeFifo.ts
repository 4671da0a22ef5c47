// The two FIFOs between the BMC and the Self Boot Engine. UP leads to the SBE, DOWN from it.

export const SBE_FIFO_ENTRIES = 8;

/** CFAM byte addresses. */
export const SBE_FIFO = {
  push: 0x2400,
  upStatus: 0x2404,
  pushEot: 0x2408,
  requestReset: 0x240c,
  pop: 0x2440,
  downStatus: 0x2444,
  performReset: 0x2450,
  acknowledgeEot: 0x2454,
} as const;

export const FifoFlag = {
  resetRequested: 0x0200_0000,
  otherResetRequested: 0x0100_0000,
  eotPopped: 0x0080_0000,
  full: 0x0020_0000,
  empty: 0x0010_0000,
} as const;

/** The end of a transfer takes an entry of its own. */
export const EOT = -1;

/**
 * A status has a bit for each entry: in its low byte for an EOT, and in the byte above for a word.
 * This is the bit of the entry that comes out next.
 */
const NEXT_OUT = 0x80;

/** The status of a FIFO that holds these words and `EOT`s, the next one out first. */
export function fifoStatus(entries: readonly number[]): number {
  let status = entries.length << 16;
  if (entries.length === 0) status |= FifoFlag.empty;
  if (entries.length === SBE_FIFO_ENTRIES) status |= FifoFlag.full;
  entries.forEach(
    (entry, index) => (status |= (entry === EOT ? NEXT_OUT : NEXT_OUT << 8) >>> index),
  );
  return status;
}

export function fifoCount(status: number): number {
  return (status >>> 16) & 0xf;
}

export function isEotAt(status: number, index: number): boolean {
  return (status & (NEXT_OUT >>> index)) !== 0;
}

/** The mailbox register where the SBE tells its state. */
export const SBE_STATE_REGISTER = 0x2824;
/** Booted, and at runtime. */
export const SBE_READY = 0x8040_0000;

const BOOTED = 0x8000_0000;

/** Of the states in which the SBE takes no chip-op, only this one ends by itself. */
export const ON_DEAD_MAN_TIMER = 'waiting on its dead-man timer';

const STATES_WITHOUT_SERVICE: Readonly<Record<number, string>> = {
  0: 'in an unknown state',
  5: ON_DEAD_MAN_TIMER,
  7: 'in its failure state',
  8: 'quiesced',
};

/** Why the SBE takes no chip-op, going by its state register. Undefined if it is ready. */
export function whySbeIsUnavailable(state: number): string | undefined {
  return state & BOOTED ? STATES_WITHOUT_SERVICE[(state >>> 20) & 0xf] : 'not booted';
}
