// What real hardware would silently ignore or get wrong. A notice holds the facts alone.
// runtime/explain/notices.ts words it, since the cure depends on how the driver is written.
import type { Side } from '../hardware/board';
import type { SeepromCommand } from '../hardware/seeprom';
import type { Word } from '../hardware/word';

/** These notices carry their own text, since the advice is the same for every kind of driver. */
export type TextNoticeCode =
  | 'route-error'
  | 'write-not-enabled'
  | 'write-protected'
  | 'device-busy'
  | 'page-wrap'
  | 'address-wraps'
  | 'extra-bytes'
  | 'unknown-command'
  | 'incomplete-command';

/** How a frame could be put right: by sending other commands before it, or by ending it after its first byte. */
export type Remedy = { readonly sendFirst: readonly SeepromCommand[] } | 'split-frame';

export type SequencerFailure = 'bad-select' | 'no-select' | 'no-n1' | 'bad-branch';

export type MappingSetting = 'seq' | 'counter' | 'ecc';

/** Why a mapped read cannot use the engine that should answer it. */
export type MappingFailure = MappingSetting | 'port-mux' | 'locked' | 'busy';

interface AtOpcode {
  readonly index: number;
  readonly opcode: number;
}

interface AtCodeword {
  /** Where the device holds the word, if it came from a memory. */
  readonly address: number | undefined;
  readonly word: Word;
}

/** What a controller or its bus has run into. */
export type ControllerEvent =
  | { readonly code: 'rdr-underrun' | 'tdr-overrun' }
  /** The sequence has run `OPCODES_PER_ACCESS` opcodes, and shows no sign of ending. */
  | { readonly code: 'step-limit' }
  | { readonly code: 'port-mux'; readonly side: Side }
  | { readonly code: 'no-device'; readonly select: number }
  /** None of the answer to `command` was received, though `lostBytes` of it crossed the wire. */
  | { readonly code: 'empty-read'; readonly command: string; readonly lostBytes: number }
  | {
      readonly code: 'clock-too-fast';
      readonly device: string;
      readonly limitMHz: number;
      readonly unitClockMHz: number;
      readonly divider: number;
    }
  | ({ readonly code: 'sequencer-error'; readonly cause: SequencerFailure } & AtOpcode)
  | ({ readonly code: 'secure-loop' } & AtOpcode)
  | ({ readonly code: 'ecc-corrected'; readonly bit: number } & AtCodeword)
  /** `length` bytes arrived. If that is a whole codeword, `check` is its check byte. */
  | ({
      readonly code: 'ecc-uncorrectable';
      readonly length: number;
      readonly check: number;
    } & AtCodeword)
  | {
      readonly code: 'locked';
      readonly offset: number;
      readonly master: number;
      readonly owner: number;
    }
  | { readonly code: 'mapped-read'; readonly address: number; readonly cause: MappingFailure };

export type Notice =
  | (ControllerEvent & { readonly engine: number })
  /** Not exactly one engine answers. `mapped` lists the candidates that have mapped reads on. */
  | {
      readonly code: 'mapped-read';
      readonly cause: 'no-engine';
      readonly address: number;
      readonly mapped: readonly number[];
      readonly engine?: undefined;
    }
  | {
      readonly code: TextNoticeCode;
      readonly text: string;
      readonly remedy?: Remedy;
      readonly engine?: number;
    };

export type NoticeCode = Notice['code'];
