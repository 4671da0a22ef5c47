// The chip-ops that reach SCOM registers. A new one is a row of the table.
import {
  ChipOpCode,
  ModifyOperation,
  SbeStatus,
  type ChipOpResult,
} from '../../hardware/sbeProtocol';
import type { Word } from '../../hardware/word';
import { Master } from '../../hardware/board';
import { PIB_CODE_OF, type BusError } from '../addressMap';
import type { ChipOp, ChipOpContext } from './chipOp';

export const SCOM_CHIP_OPS: readonly ChipOp[] = [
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

function pibFailure(error: BusError): ChipOpResult {
  return { status: SbeStatus.pibError, returnCode: PIB_CODE_OF[error] };
}

function access({ pib }: ChipOpContext, address: Word, value?: Word): Word | BusError {
  return pib.access(Master.sbe, 'pib', address.lo, value);
}

function getScom(sbe: ChipOpContext, address: Word): ChipOpResult {
  if (!isDirect(address)) return INVALID_ADDRESS;
  const value = access(sbe, address);
  if (typeof value === 'string') return pibFailure(value);
  return { status: SbeStatus.ok, data: [value.hi >>> 0, value.lo >>> 0] };
}

/** With security on, a write needs an entry in the allow list, and no register here has one. */
function putScom(sbe: ChipOpContext, address: Word, value: () => Word | BusError): ChipOpResult {
  if (!isDirect(address)) return INVALID_ADDRESS;
  if (sbe.system.target.secure) return DENIED;
  const word = value();
  const result = typeof word === 'string' ? word : access(sbe, address, word);
  return typeof result === 'string' ? pibFailure(result) : { status: SbeStatus.ok };
}

/** `change` gives the new value of the high half (0) and of the low half (1). */
function modifyScom(
  sbe: ChipOpContext,
  address: Word,
  change: (old: number, half: 0 | 1) => number,
): ChipOpResult {
  return putScom(sbe, address, () => {
    const old = access(sbe, address);
    return typeof old === 'string' ? old : { hi: change(old.hi, 0), lo: change(old.lo, 1) };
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
