// The chip-ops that the SBE takes. A new one is a row of the table.
import { PIB_BAD_ADDRESS } from '../../hardware/fsiBridge';
import {
  ChipOpCode,
  ModifyOperation,
  SbeStatus,
  type ChipOpResult,
} from '../../hardware/sbeProtocol';
import type { Word } from '../../hardware/word';
import type { RegisterSpace } from '../routes/registerSpace';

/** What a chip-op works on. */
export interface SbeResources {
  readonly pib: RegisterSpace;
  readonly secure: boolean;
}

export interface ChipOp {
  readonly code: number;
  readonly name: string;
  /** What each word after the command word is. */
  readonly parameters: readonly string[];
  run(words: readonly number[], resources: SbeResources): ChipOpResult;
}

export const CHIP_OPS: readonly ChipOp[] = [
  {
    code: ChipOpCode.getScom,
    name: 'get SCOM',
    parameters: halves('address'),
    run: (words, sbe) => getScom(sbe, wordAt(words, 0)),
  },
  {
    code: ChipOpCode.putScom,
    name: 'put SCOM',
    parameters: halves('address', 'value'),
    run: (words, sbe) => putScom(sbe, wordAt(words, 0), () => wordAt(words, 2)),
  },
  {
    code: ChipOpCode.modifyScom,
    name: 'modify SCOM',
    parameters: ['operation', ...halves('address', 'operand')],
    run: (words, sbe): ChipOpResult => {
      const combine = COMBINATIONS[words[0]!];
      if (!combine) return { status: SbeStatus.invalidData };
      return modifyScom(sbe, wordAt(words, 1), (old, half) => combine(old, words[3 + half]!));
    },
  },
  {
    code: ChipOpCode.putScomUnderMask,
    name: 'put SCOM under mask',
    parameters: halves('address', 'value', 'mask'),
    run: (words, sbe) =>
      modifyScom(sbe, wordAt(words, 0), (old, half) => {
        const mask = words[4 + half]!;
        return (old & ~mask) | (words[2 + half]! & mask);
      }),
  },
];

const COMBINATIONS: Readonly<Record<number, (a: number, b: number) => number>> = {
  [ModifyOperation.or]: (a, b) => a | b,
  [ModifyOperation.and]: (a, b) => a & b,
  [ModifyOperation.xor]: (a, b) => a ^ b,
};

const INVALID_ADDRESS: ChipOpResult = { status: SbeStatus.invalidAddress };
const DENIED: ChipOpResult = { status: SbeStatus.denied, returnCode: 0 };
const NOTHING_THERE: ChipOpResult = { status: SbeStatus.pibError, returnCode: PIB_BAD_ADDRESS };

function getScom({ pib }: SbeResources, address: Word): ChipOpResult {
  if (!isDirect(address)) return INVALID_ADDRESS;
  const value = pib.read(address.lo);
  return value ? { status: SbeStatus.ok, data: [value.hi >>> 0, value.lo >>> 0] } : NOTHING_THERE;
}

/** With security on, a write needs an entry in the allow list, and no register here has one. */
function putScom(sbe: SbeResources, address: Word, value: () => Word | undefined): ChipOpResult {
  if (!isDirect(address)) return INVALID_ADDRESS;
  if (sbe.secure) return DENIED;
  const word = value();
  return word && sbe.pib.write(address.lo, word) ? { status: SbeStatus.ok } : NOTHING_THERE;
}

/** `change` gives the new value of the high half (0) and of the low half (1). */
function modifyScom(
  sbe: SbeResources,
  address: Word,
  change: (old: number, half: 0 | 1) => number,
): ChipOpResult {
  return putScom(sbe, address, () => {
    const old = sbe.pib.read(address.lo);
    return old && { hi: change(old.hi, 0), lo: change(old.lo, 1) };
  });
}

/** A direct SCOM address has 31 bits. The indirect forms are not modelled. */
function isDirect(address: Word): boolean {
  return address.hi === 0 && address.lo >= 0;
}

function halves(...names: string[]): string[] {
  return names.flatMap((name) => [`${name}, high half`, `${name}, low half`]);
}

function wordAt(words: readonly number[], index: number): Word {
  return { hi: words[index]! | 0, lo: words[index + 1]! | 0 };
}
