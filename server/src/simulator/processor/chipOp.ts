// A chip-op is one command to the Self Boot Engine.
import type { ChipOpResult } from '../../hardware/sbeProtocol';
import type { Environment } from '../events';
import type { Pib, ProcessorState } from './state';

/** What a chip-op works on. */
export interface ChipOpContext {
  readonly processor: ProcessorState;
  readonly pib: Pib;
  readonly system: Environment;
}

export interface ChipOp {
  readonly code: number;
  readonly name: string;
  /** What each word after the command word is. */
  readonly parameters: readonly string[];
  /** A failure status, if the parameters are refused before any data is looked at. */
  refusal?(parameters: readonly number[]): number | undefined;
  /** For a chip-op that carries data: how many more words these parameters announce. */
  dataWords?(parameters: readonly number[]): number;
  /** `words` are the parameters, and then the data. */
  run(words: readonly number[], context: ChipOpContext): ChipOpResult;
}
