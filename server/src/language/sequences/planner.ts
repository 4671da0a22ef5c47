// Derives the shortest sequence that sends some bytes and then receives some, in one frame.
//
// Between `select` and `deselect` there are six slots. A shift moves up to 8 bytes. There are two
// loop counters, each good for 256 passes, and loops cannot nest. So each direction is some loops
// followed by some single shifts, and the search tries those shapes, the fewest opcodes first.
import { COUNTER, SLOT_COUNT, type EccMode } from '../../hardware/registers';
import type { Target } from '../../hardware/targets';
import { largestValue, WORD_BYTES } from '../../hardware/word';

export interface PlanRequest {
  readonly send: number;
  /** The data bytes. Under ECC, the check bytes come on top. */
  readonly receive: number;
  readonly ecc: EccMode;
  readonly target: Target;
}

/** Shifts that stand side by side. They are a loop if `passes` is above 1. */
export interface ShiftGroup {
  /** The data bytes of each shift, which is also one word for the host. */
  readonly lengths: readonly number[];
  readonly passes: number;
}

export interface Plan extends PlanRequest {
  readonly sends: readonly ShiftGroup[];
  readonly receives: readonly ShiftGroup[];
  /** No sequence that also works in QEMU fits, so this one has a `qemu-differs` finding. */
  readonly differsInQemu: boolean;
}

export interface NoPlan {
  readonly reason: string;
  /** The largest transfer that has a plan and is no longer than the one asked for, if it sends. */
  readonly largest: Pick<PlanRequest, 'send' | 'receive'>;
}

const SLOTS = SLOT_COUNT - 2;
const MOST_PASSES = largestValue(COUNTER.compare1) + 1;
const MOST_BYTES = (SLOTS - 1) * WORD_BYTES * MOST_PASSES;

/** How the bytes of one direction may be cut into shifts. */
interface Cutting {
  /** Each shift moves a multiple of this many bytes. */
  readonly unit: number;
  /** If set, the last opcode must be a shift outside any loop, of at most this many bytes. */
  readonly lastShift?: number;
}

/** Reads a length that a user typed, in decimal or hex. */
export function byteCountIn(text: string): number | undefined {
  const count = /^\s*(\d+|0x[\da-f]+)\s*$/i.test(text) ? Number(text) : NaN;
  return Number.isSafeInteger(count) ? count : undefined;
}

export function planTransfer(transfer: PlanRequest): Plan | NoPlan {
  if (transfer.send === 0) {
    return {
      reason:
        'A frame must send at least 1 byte: the sequencer starts when the host writes a word to send, ' +
        'and a receive must follow a send. If the device needs no command, send a dummy byte.',
      largest: largestWithin({ ...transfer, send: 1 }),
    };
  }
  return search(transfer) ?? { reason: whyNot(transfer), largest: largestWithin(transfer) };
}

function search(transfer: PlanRequest): Plan | undefined {
  const { receive, ecc, target } = transfer;
  if (receive === 0) return shortest(transfer, { unit: 1 }, false);
  if (target.secure && receive > WORD_BYTES) return undefined;
  // QEMU needs the first receive directly after a send, and at most 16 bytes in the two together.
  const lastShift = ecc === 'off' ? WORD_BYTES : WORD_BYTES - 1;
  const portable = shortest(transfer, { unit: 1, lastShift }, false);
  return portable ?? (target.name === 'qemu' ? undefined : shortest(transfer, { unit: 1 }, true));
}

function shortest(
  transfer: PlanRequest,
  sending: Cutting,
  differsInQemu: boolean,
): Plan | undefined {
  // A check byte covers a whole word, so under ECC a last part of a word is received whole.
  const unit = transfer.ecc === 'off' ? 1 : WORD_BYTES;
  const received = Math.ceil(transfer.receive / unit) * unit;
  for (let slots = 1; slots <= SLOTS; slots++) {
    for (let loops = 0; loops <= (transfer.target.secure ? 0 : 2); loops++) {
      for (let receiveLoops = loops; receiveLoops >= 0; receiveLoops--) {
        for (let receiveSlots = 0; receiveSlots < slots; receiveSlots++) {
          const receives = cut(received, receiveSlots, receiveLoops, { unit });
          const sends =
            receives && cut(transfer.send, slots - receiveSlots, loops - receiveLoops, sending);
          if (sends) return { ...transfer, sends, receives, differsInQemu };
        }
      }
    }
  }
  return undefined;
}

/** Moves `bytes` with exactly `loops` loops, in at most `slots` opcodes. */
function cut(bytes: number, slots: number, loops: number, how: Cutting): ShiftGroup[] | undefined {
  if (loops === 0) {
    const lengths = bytes <= slots * WORD_BYTES ? lengthsOf(bytes, how.lastShift) : undefined;
    if (!lengths || lengths.length > slots) return undefined;
    return bytes === 0 ? [] : [{ lengths, passes: 1 }];
  }
  if (bytes > (slots - loops) * WORD_BYTES * MOST_PASSES) return undefined;
  const inLoops = bytes - (how.lastShift ? 1 : 0);
  for (let shifts = 1; shifts <= slots - 2 * loops + 1; shifts++) {
    // Whole words come first, since they are the simplest for the host.
    for (let each = shifts * WORD_BYTES; each > (shifts - 1) * WORD_BYTES; each -= how.unit) {
      const most = Math.min(MOST_PASSES, Math.floor(inLoops / each));
      // The last loop should leave as little as it can for the single shifts.
      for (let passes = most; passes >= Math.max(2, loops === 1 ? most : 0); passes--) {
        const rest = cut(bytes - each * passes, slots - shifts - 1, loops - 1, how);
        if (rest) return [{ lengths: lengthsOf(each), passes }, ...rest];
      }
    }
  }
  return undefined;
}

function lengthsOf(bytes: number, lastShift = WORD_BYTES): number[] {
  const lengths: number[] = [];
  for (let left = bytes; left > 0; left -= lengths.at(-1)!) {
    lengths.push(left > WORD_BYTES ? WORD_BYTES : Math.min(left, lastShift));
  }
  return lengths;
}

/** It keeps what is sent if it can, since that is most often a command of a fixed length. */
function largestWithin(transfer: PlanRequest): NoPlan['largest'] {
  const fits = (send: number, receive: number): boolean =>
    search({ ...transfer, send, receive }) !== undefined;
  const largest = (wanted: number, isFit: (bytes: number) => boolean): number => {
    let bytes = Math.min(wanted, MOST_BYTES);
    while (!isFit(bytes)) bytes--;
    return bytes;
  };
  const leastReceived = Math.min(transfer.receive, 1);
  const send = largest(transfer.send, (bytes) => fits(bytes, leastReceived));
  return { send, receive: largest(transfer.receive, (bytes) => fits(send, bytes)) };
}

function whyNot({ receive, target }: PlanRequest): string {
  if (target.secure && receive > WORD_BYTES) {
    return `In secure mode a transaction may receive only one word, which is ${WORD_BYTES} bytes.`;
  }
  const slots = `The sequencer has ${SLOTS} slots besides select and deselect, and a shift moves at most ${WORD_BYTES} bytes.`;
  return target.secure
    ? `${slots} Secure mode forbids loops.`
    : `${slots} Its two loops make at most ${MOST_PASSES} passes each, and no arrangement of them gives these lengths.`;
}
