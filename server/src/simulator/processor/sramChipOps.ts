// The chip-ops that reach the OCC's SRAM. Their parameters differ between the generations.
import {
  OCC_GENERATIONS,
  type OccGeneration,
  type OccGenerationName,
  type SramChipOps,
} from '../../hardware/occProtocol';
import {
  bytesOfChipOpWords,
  ChipOpCode,
  chipOpWordsOf,
  SbeStatus,
  type ChipOpResult,
} from '../../hardware/sbeProtocol';
import { WORD_BYTES } from '../../hardware/word';
import type { ChipOp, ChipOpContext } from './chipOp';
import { Occ } from './occ';

interface SramRequest {
  /** Undefined for a mode that leads somewhere else, such as a core's SRAM. */
  readonly target: 'buffers' | 'attention' | undefined;
  readonly address: number;
  readonly length: number;
  readonly data: readonly number[];
}

/** POWER8 has none. */
export function sramChipOps(name: OccGenerationName): ChipOp[] {
  const { chipOps }: OccGeneration = OCC_GENERATIONS[name];
  if (!chipOps) return [];
  const address =
    chipOps.addressWords === 1 ? ['address'] : ['address, high half', 'address, low half'];
  const parse = (words: readonly number[]): SramRequest => parseRequest(words, chipOps);
  const common = {
    parameters: ['mode', ...address, 'byte count'],
    refusal: (words: readonly number[]) => misalignmentOf(parse(words)),
  };
  return [
    {
      ...common,
      code: ChipOpCode.getSram,
      name: 'get SRAM',
      run: (words, sbe) => getSram(parse(words), occOf(sbe)),
    },
    {
      ...common,
      code: ChipOpCode.putSram,
      name: 'put SRAM',
      dataWords: (words) => parse(words).length / Uint32Array.BYTES_PER_ELEMENT,
      run: (words, sbe) => putSram(parse(words), occOf(sbe)),
    },
  ];
}

function occOf({ processor, system }: ChipOpContext): Occ {
  return new Occ(processor.occ, system);
}

function parseRequest([mode, ...rest]: readonly number[], layout: SramChipOps): SramRequest {
  const { addressWords, bufferMode, attentionMode, channelBits } = layout;
  const [high, low, length, ...data] = addressWords === 1 ? [0, ...rest] : rest;
  const reachesBuffers = high === 0 && ((mode! ^ bufferMode) & ~channelBits) === 0;
  const target = mode === attentionMode ? 'attention' : reachesBuffers ? 'buffers' : undefined;
  return { target, address: low!, length: length!, data };
}

function misalignmentOf({ address, length }: SramRequest): number | undefined {
  if (address % WORD_BYTES !== 0) return SbeStatus.unalignedAddress;
  return length % WORD_BYTES === 0 ? undefined : SbeStatus.unalignedLength;
}

function getSram({ target, address, length }: SramRequest, occ: Occ): ChipOpResult {
  const bytes = target === 'buffers' ? occ.readSram(address, length) : undefined;
  if (!bytes) return { status: SbeStatus.getSramFailed, data: [0], returnCode: 0 };
  return { status: SbeStatus.ok, data: [...chipOpWordsOf(bytes), length] };
}

function putSram({ target, address, length, data }: SramRequest, occ: Occ): ChipOpResult {
  const bytes = bytesOfChipOpWords(data);
  if (target === 'attention') occ.raiseAttention(bytes);
  else if (!target || !occ.writeSram(address, bytes)) {
    return { status: SbeStatus.putSramFailed, data: [0], returnCode: 0 };
  }
  return { status: SbeStatus.ok, data: [length] };
}
