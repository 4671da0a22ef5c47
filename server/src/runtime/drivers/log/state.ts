// Where a replay stands in its log, and what the log has shown so far. It is plain data.
import { Offset } from '../../../hardware/registers';
import { SECURITY_BYTES, SEEPROM_BYTES } from '../../../hardware/seeprom';
import { ZERO, type Word } from '../../../hardware/word';
import type { DiagnosticCode } from '../../../language/codes';
import type { SeepromSpace } from '../../../simulator/devices/seeprom/state';
import { Memory } from '../../../simulator/memory';
import type { LogSurvey } from './survey';

/**
 * Whether the model runs the engine's transactions. It cannot where the log has not shown how one
 * began: `unknown` lasts until the log shows a start, and `busy` until it shows an end.
 */
export type Following = 'yes' | 'unknown' | 'busy';

export interface SeepromKnowledge {
  /** By space: 1 for each byte that an image, a write or a read has given. */
  readonly known: Record<SeepromSpace, Memory>;
  /** The `StatusBit`s that may still be as they were before the log began. */
  unknownStatus: number;
  /** The latest write cycle, until the log shows that it has ended. */
  cycle: { readonly startNs: number } | undefined;
  /** The chip's `busyUntilNs` when the frame began. A change means that a write cycle has begun. */
  busyUntilNs: number;
}

export interface EngineKnowledge {
  following: Following;
  /** A bit for each offset whose register's value the log has given. */
  knownRegisters: number;
  /** Accesses have been left out, since the model could not follow them. */
  hasGap: boolean;
  /** The latest `status` that the log has shown. */
  status: Word;
  /** Reads of `status` below this index have been compared with the model. */
  comparedUpTo: number;
  /** The word in RDR has the log's bytes wherever the model knew none, so the two can be compared. */
  isRdrComparable: boolean;
  /** Where the SEEPROM's array holds the first byte of that word, if it does. */
  rdrAddress: number | undefined;
  /** A `bne_rdr` loop of this frame has passed over unknown bytes, so the address is unknown too. */
  hasLostAddress: boolean;
  readonly seeprom: SeepromKnowledge;
}

export interface LogState {
  /** The index of the entry that was taken last, or -1. */
  at: number;
  /** That entry led to an error. It takes one more step, so that a debugger stops on its line. */
  hasJustFailed: boolean;
  /** The time that the stamps show to have passed. It never goes back, though they may. */
  timeNs: number;
  latestStampNs: number | undefined;
  /** The bits of the port mux that the log has given. */
  knownPorts: number;
  /** It has written a lock, as opposed to finding one. */
  hasLocked: boolean;
  /** How often each kind of finding has been met. */
  readonly findings: Partial<Record<DiagnosticCode, number>>;
  readonly engines: EngineKnowledge[];
}

/** The registers that describe a transaction, in an order in which they can be written. */
export const SETUP_OFFSETS: readonly number[] = [
  Offset.clock,
  Offset.counter,
  Offset.mm,
  Offset.seq,
];

/** What a SEEPROM's user can have set before the log began: all but the bits that are always 0. */
const SETTABLE_STATUS = 0x8fff;

export function initialLogState({ engines, isScript }: LogSurvey): LogState {
  return {
    at: -1,
    hasJustFailed: false,
    timeNs: 0,
    latestStampNs: undefined,
    knownPorts: 0,
    hasLocked: false,
    findings: {},
    engines: engines.map(({ initial }) => ({
      following: isScript ? 'yes' : 'unknown',
      knownRegisters: isScript ? ~0 : initial.reduce((bits, _, offset) => bits | (1 << offset), 0),
      hasGap: false,
      status: ZERO,
      comparedUpTo: 0,
      isRdrComparable: false,
      rdrAddress: undefined,
      hasLostAddress: false,
      seeprom: {
        known: {
          array: Memory.filled(SEEPROM_BYTES, 0),
          security: Memory.filled(SECURITY_BYTES, 0),
        },
        unknownStatus: SETTABLE_STATUS,
        cycle: undefined,
        busyUntilNs: 0,
      },
    })),
  };
}

export function isKnown({ knownRegisters }: EngineKnowledge, offset: number): boolean {
  return (knownRegisters & (1 << offset)) !== 0;
}
