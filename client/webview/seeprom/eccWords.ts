// Memory read as ECC words: eight data bytes, then their check byte.
import {
  checkByte,
  CODEWORD_BYTES,
  ERASED,
  hex,
  verify,
  WORD_BYTES,
  wordFromBytes,
} from '../../../server/src/protocol/panelsFacts';

export interface WordVerdict {
  kind: 'erased' | 'clean' | 'correctable' | 'uncorrectable';
  detail: string;
  /** The address of the byte that holds the one bad bit. */
  badByte?: number;
}

export function physicalAddress(logical: number): number {
  return logical + Math.floor(logical / WORD_BYTES);
}

/** A check byte gives the address of the next word. */
export function logicalAddress(physical: number): number {
  return physical - Math.floor(physical / CODEWORD_BYTES);
}

export function withoutCheckBytes(bytes: Uint8Array): Uint8Array {
  return bytes.filter((_, address) => address % CODEWORD_BYTES < WORD_BYTES);
}

/** Undefined for the bytes at the chip's end, which are too few for a word. */
export function verdictAt(bytes: Uint8Array, start: number): WordVerdict | undefined {
  const stored = bytes[start + WORD_BYTES];
  if (stored === undefined) return undefined;
  if (bytes.subarray(start, start + CODEWORD_BYTES).every((byte) => byte === ERASED)) {
    return { kind: 'erased', detail: 'erased, so it has no valid check byte' };
  }
  const word = wordFromBytes(bytes, start);
  const verdict = verify(word, stored);
  if (verdict.kind === 'corrected') {
    const badByte = start + (verdict.bit >> 3);
    return { kind: 'correctable', detail: `bit ${verdict.bit} of the word is wrong`, badByte };
  }
  if (verdict.kind === 'clean') return { kind: 'clean', detail: 'the check byte matches' };
  return {
    kind: 'uncorrectable',
    detail: `this data needs the check byte ${hex(checkByte(word), 2)}`,
  };
}
