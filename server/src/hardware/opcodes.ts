// The sequencer's instruction set: the high nibble of a byte is the operation, the low its operand.
import { hex } from './notation';
import { SLOT_COUNT } from './registers';
import { byteOf, type Word } from './word';

export const Operation = {
  stop: 0x0,
  select: 0x1,
  shiftN1: 0x3,
  shiftN2: 0x4,
  bneRdr: 0x6,
  transferTdr: 0xc,
  bneInc1: 0xe,
  bneInc2: 0xf,
} as const;

export const MAX_OPERAND = 0xf;
export const DESELECT = Operation.select << 4;

export interface Opcode {
  readonly mnemonic: string;
  readonly operation: number;
  /** `mask`: one-hot select lines. `length`: bytes, and optional. `index`: a branch target. */
  readonly operand: 'none' | 'mask' | 'length' | 'index';
  readonly summary: string;
}

export const OPCODES: readonly Opcode[] = [
  {
    mnemonic: 'deselect',
    operation: Operation.select,
    operand: 'none',
    summary: 'Releases the device, which ends the frame. A SEEPROM acts on a write only now.',
  },
  {
    mnemonic: 'select',
    operation: Operation.select,
    operand: 'mask',
    summary: 'Selects a device, which starts a frame. The mask is one of 1, 2, 4 and 8.',
  },
  {
    mnemonic: 'shift_n1',
    operation: Operation.shiftN1,
    operand: 'length',
    summary:
      'Waits for the host to fill TDR, and sends that many bytes of it. With no operand, or with force, `.n1` decides.',
  },
  {
    mnemonic: 'shift_n2',
    operation: Operation.shiftN2,
    operand: 'length',
    summary:
      'Waits for the host to empty RDR, and receives that many bytes into it. With no operand, or with force, `.n2` decides. A `shift_n1` must come first.',
  },
  {
    mnemonic: 'bne_rdr',
    operation: Operation.bneRdr,
    operand: 'index',
    summary: 'Takes the word in RDR, and branches unless its low 16 bits fit `.match`.',
  },
  {
    mnemonic: 'bne_inc1',
    operation: Operation.bneInc1,
    operand: 'index',
    summary:
      'Branches and adds one to loop counter 1, unless that has reached `.count1`. A loop runs `.count1` + 1 times.',
  },
  {
    mnemonic: 'bne_inc2',
    operation: Operation.bneInc2,
    operand: 'index',
    summary:
      'Branches and adds one to loop counter 2, unless that has reached `.count2`. A loop runs `.count2` + 1 times.',
  },
  {
    mnemonic: 'transfer_tdr',
    operation: Operation.transferTdr,
    operand: 'none',
    summary: 'Nothing is known of this opcode. The simulator does nothing for it.',
  },
  {
    mnemonic: 'stop',
    operation: Operation.stop,
    operand: 'none',
    summary: 'Finishes the sequence. The device stays selected. Unused slots hold `stop`.',
  },
];

/** The eight bytes of `seq`, by index. */
export function opcodesOf(seq: Word): number[] {
  return Array.from({ length: SLOT_COUNT }, (_, index) => byteOf(seq, index));
}

export function operationOf(byte: number): number {
  return byte >>> 4;
}

export function operandOf(byte: number): number {
  return byte & MAX_OPERAND;
}

export function encodeOpcode(opcode: Opcode, operand: number): number {
  return (opcode.operation << 4) | operand;
}

/** In any letter case. */
export function opcodeNamed(mnemonic: string): Opcode | undefined {
  const wanted = mnemonic.toLowerCase();
  return OPCODES.find((opcode) => opcode.mnemonic === wanted);
}

/** The opcode that a byte acts as, if any: 0x05 acts as `stop`, though `stop` is written 0x00. */
export function opcodeOf(byte: number): Opcode | undefined {
  const operation = operationOf(byte);
  if (operation === Operation.select && byte !== DESELECT) return opcodeNamed('select');
  return OPCODES.find((opcode) => opcode.operation === operation);
}

export function isBranch(byte: number): boolean {
  return opcodeOf(byte)?.operand === 'index';
}

/** The text that assembles to exactly this byte: `shift_n1 4`, `bne_rdr 2`, `.byte 0x05`. */
export function opcodeText(byte: number): string {
  const opcode = opcodeOf(byte);
  const operand = operandOf(byte);
  if (!opcode || (opcode.operand === 'none' && operand !== 0)) return `.byte ${hex(byte, 2)}`;
  const implied = opcode.operand === 'none' || (opcode.operand === 'length' && operand === 0);
  return implied ? opcode.mnemonic : `${opcode.mnemonic} ${operand}`;
}
