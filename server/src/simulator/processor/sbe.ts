// The Self Boot Engine's command processor: from the words of a request to those of its response.
import { hex, hexDigits } from '../../hardware/notation';
import {
  encodeReply,
  explainReply,
  REQUEST_HEADER_WORDS,
  SbeStatus,
  type ChipOpResult,
} from '../../hardware/sbeProtocol';
import type { RouteDetail } from '../events';
import type { ChipOp, ChipOpContext } from './chipOp';
import { SCOM_CHIP_OPS } from './scomChipOps';
import { sramChipOps } from './sramChipOps';

/** The SBE keeps this many words of a request. A longer one fails as too long, however long it is. */
export const LONGEST_REQUEST = 1 << 16;

export class Sbe {
  private readonly chipOps: readonly ChipOp[];

  constructor(private readonly context: ChipOpContext) {
    this.chipOps = [...SCOM_CHIP_OPS, ...sramChipOps(context.processor.occ.setup.generation)];
  }

  get isRunning(): boolean {
    return this.context.processor.power === 'booted';
  }

  /** As the firmware does, it goes by the EOT and ignores the length word. */
  execute(request: readonly number[]): number[] {
    const code = (request[1] ?? 0) & 0xffff;
    const chipOp = this.chipOps.find((candidate) => candidate.code === code);
    this.trace('request', request, () => [
      'length in words',
      chipOp?.name ?? `unknown command ${hex(code, 4)}`,
      ...(chipOp?.parameters ?? []),
      ...(chipOp?.dataWords ? request.map(() => 'data') : []),
    ]);
    const result = this.run(code, chipOp, request);
    const response = encodeReply(code, result);
    this.trace('response', response, () => explainReply(result));
    return response;
  }

  private run(code: number, chipOp: ChipOp | undefined, request: readonly number[]): ChipOpResult {
    if (request.length < REQUEST_HEADER_WORDS) return { status: SbeStatus.earlyEot };
    if (!chipOp) {
      const knownClass = this.chipOps.some((known) => known.code >>> 8 === code >>> 8);
      return { status: knownClass ? SbeStatus.unknownCommand : SbeStatus.unknownClass };
    }
    const parameters = request.slice(REQUEST_HEADER_WORDS);
    if (parameters.length < chipOp.parameters.length) return { status: SbeStatus.earlyEot };
    const refusal = chipOp.refusal?.(parameters);
    if (refusal !== undefined) return { status: refusal };
    const excess =
      parameters.length - chipOp.parameters.length - (chipOp.dataWords?.(parameters) ?? 0);
    if (excess !== 0) return { status: excess < 0 ? SbeStatus.earlyEot : SbeStatus.lateEot };
    return chipOp.run(parameters, this.context);
  }

  private trace(
    direction: RouteDetail['direction'],
    words: readonly number[],
    explain: () => readonly string[],
  ): void {
    const { listener, timeNs } = this.context.system;
    if (!listener.routeDetail) return;
    const meanings = explain();
    for (const [index, word] of words.entries()) {
      const meaning = meanings[index] ?? 'not expected';
      const raw = hexDigits(word, 8);
      listener.routeDetail({ layer: 'sbe', direction, timeNs, raw, meaning });
    }
  }
}
