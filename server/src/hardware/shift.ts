// The one place that says how long a shift is and which way it goes.
import { CODEWORD_BYTES } from './ecc';
import { Operation, operandOf, operationOf } from './opcodes';
import { CLOCK, COUNTER, ECC_MODES, type EccMode, type Field } from './registers';
import { fieldOf, WORD_BYTES, type Word } from './word';

export type Segment = 'n1' | 'n2';

export type SegmentField = 'bits' | 'reload' | 'force' | 'tx' | 'rx';

/** The fields of `counter` that belong to each kind of shift. */
export const SEGMENT_FIELDS: Readonly<Record<Segment, Readonly<Record<SegmentField, Field>>>> = {
  n1: {
    bits: COUNTER.n1Bits,
    reload: COUNTER.n1Reload,
    force: COUNTER.n1Force,
    tx: COUNTER.n1Tx,
    rx: COUNTER.n1Rx,
  },
  n2: {
    bits: COUNTER.n2Bits,
    reload: COUNTER.n2Reload,
    force: COUNTER.n2Force,
    tx: COUNTER.n2Tx,
    rx: COUNTER.n2Rx,
  },
};

export interface Shift {
  /** The length that the opcode or the counter asks for. */
  readonly askedBits: number;
  /** The bytes that pass: the length rounded up, and capped. */
  readonly bytes: number;
  readonly transmits: boolean;
  readonly receives: boolean;
}

export function segmentOf(byte: number): Segment | undefined {
  const operation = operationOf(byte);
  if (operation === Operation.shiftN1) return 'n1';
  return operation === Operation.shiftN2 ? 'n2' : undefined;
}

export function eccModeOf(clock: Word): EccMode {
  return ECC_MODES[fieldOf(clock, CLOCK.eccMode)]!;
}

/** What the shift opcode `byte` does under this counter configuration and ECC mode. */
export function shiftOf(byte: number, counter: Word, ecc: EccMode): Shift {
  const isN1 = operationOf(byte) === Operation.shiftN1;
  const fields = isN1 ? SEGMENT_FIELDS.n1 : SEGMENT_FIELDS.n2;
  const operand = operandOf(byte);
  const askedBits = operand > 0 ? 8 * operand : fieldOf(counter, fields.bits);
  const bytes = Math.min((askedBits + 7) >>> 3, ecc === 'off' ? WORD_BYTES : CODEWORD_BYTES);
  const counterDecides = operand === 0 || fieldOf(counter, fields.force) === 1;
  return {
    askedBits,
    bytes,
    transmits: bytes > 0 && (counterDecides ? fieldOf(counter, fields.tx) === 1 : isN1),
    receives: bytes > 0 && (counterDecides ? fieldOf(counter, fields.rx) === 1 : !isN1),
  };
}

/** Whether the first N2 after an N1 waits for a dummy TDR write. */
export function isPaced(counter: Word): boolean {
  return fieldOf(counter, COUNTER.n2Reload) === 1;
}
