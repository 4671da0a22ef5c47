// Memory read as ECC words: eight data bytes, then their check byte.
import type { EccReport } from '../../../server/src/formats/images/eccCheck';
import {
  checkByte,
  chipAddressOf,
  CODEWORD_BYTES,
  isErasedAt,
  verifyAt,
} from '../../../server/src/hardware/ecc';
import { rangeHolds, type ByteRange } from '../../../server/src/hardware/imageLayout';
import { hex } from '../../../server/src/hardware/notation';
import { WORD_BYTES, wordFromBytes } from '../../../server/src/hardware/word';

export interface WordVerdict {
  kind: 'erased' | 'clean' | 'correctable' | 'uncorrectable';
  detail: string;
  /** The address of the byte that holds the one bad bit. */
  badByte?: number;
}

/** Where the words lie. They count from 0, and anew from the start of engine 3's WOF tables. */
export class WordLayout {
  /** The address from which words count anew. */
  readonly seam: number;

  constructor(private readonly checked: readonly ByteRange[] = []) {
    this.seam = checked.find(({ start }) => start > 0)?.start ?? Infinity;
  }

  originOf(address: number): number {
    return address < this.seam ? 0 : this.seam;
  }

  startOf(address: number): number {
    return address - ((address - this.originOf(address)) % CODEWORD_BYTES);
  }

  isCheckByte(address: number): boolean {
    return address - this.startOf(address) === WORD_BYTES;
  }

  /** Whether the address is in a whole word that has a check byte. */
  isChecked(address: number): boolean {
    const start = this.startOf(address);
    return this.checked.some(
      (range) => rangeHolds(range, start) && start + CODEWORD_BYTES <= range.end,
    );
  }

  /** A check byte gives the address of the next word. */
  logicalAddress(address: number): number {
    return address - Math.floor((address - this.originOf(address)) / CODEWORD_BYTES);
  }

  chipAddress(logical: number): number {
    const origin = this.originOf(logical);
    return origin + chipAddressOf(logical - origin);
  }

  /** The verdict on the word that holds an address, if it has a check byte. */
  verdictAt(bytes: Uint8Array, address: number): WordVerdict | undefined {
    if (!this.isChecked(address)) return undefined;
    const start = this.startOf(address);
    if (isErasedAt(bytes, start)) {
      return { kind: 'erased', detail: 'erased, so it has no valid check byte' };
    }
    const verdict = verifyAt(bytes, start);
    if (verdict.kind === 'corrected') {
      const badByte = start + (verdict.bit >> 3);
      return { kind: 'correctable', detail: `bit ${verdict.bit} of the word is wrong`, badByte };
    }
    if (verdict.kind === 'clean') return { kind: 'clean', detail: 'the check byte matches' };
    const right = hex(checkByte(wordFromBytes(bytes, start)), 2);
    const detail = `two or more bits are wrong (this data would have the check byte ${right})`;
    return { kind: 'uncorrectable', detail };
  }
}

/** Correctable or not, in order. */
export function badWords(report: EccReport | undefined): ByteRange[] {
  const starts = report ? [...report.correctable, ...report.uncorrectable] : [];
  return starts.sort((a, b) => a - b).map((start) => ({ start, end: start + CODEWORD_BYTES }));
}
