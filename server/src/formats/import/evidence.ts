// Replays a log, and gathers the facts that the imported program must reproduce.
import { registerAt } from '../../hardware/board';
import { addCheckBytes, CODEWORD_BYTES } from '../../hardware/ecc';
import { Offset, STATUS } from '../../hardware/registers';
import { SEEPROM_BYTES } from '../../hardware/seeprom';
import { eccModeOf } from '../../hardware/shift';
import type { TargetName } from '../../hardware/targets';
import { bytesOfWord, fieldOf } from '../../hardware/word';
import { isError, type Diagnostic } from '../../language/diagnostic';
import type { Files } from '../../language/files';
import { analyze, NO_BOARD } from '../../language/program';
import type { LogDriver } from '../../runtime/drivers/log/driver';
import { offsetOf, type RegisterLog } from '../../runtime/drivers/log/registerLog';
import { replayOptions, runReplay, targetOfLog } from '../../runtime/drivers/log/replay';
import type { HostAccess, Observer } from '../../runtime/observer';
import { Run } from '../../runtime/run';

export interface EvidenceOptions {
  readonly files: Files;
  /** In place of the one that suits the log best. */
  readonly target?: TargetName;
  /** With the chip's contents, a sequence that branches on what it reads goes the logged way. */
  readonly image?: Uint8Array;
  readonly imageEngine?: number;
  readonly progressed?: (fraction: number) => void;
}

/** A word that the log read with ECC checking, and its check byte. */
export interface Codeword {
  readonly engine: number;
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** The sets and the map have indexes of the log's entries. */
export interface Evidence {
  readonly diagnostics: readonly Diagnostic[];
  readonly totals: ReadonlyMap<string, number>;
  readonly imageEngine: number | undefined;
  /** They belong to a transaction whose start is missing. */
  readonly skipped: ReadonlySet<number>;
  /** They start a command while the SEEPROM is in its write cycle. */
  readonly tooEarly: ReadonlySet<number>;
  /** They do not wait for the sequencer. */
  readonly racing: ReadonlySet<number>;
  /** Errors that only the log shows. The simulator would not meet them by itself. */
  readonly shownErrors: ReadonlyMap<number, Diagnostic>;
  /** A word failed its ECC check. */
  readonly showsBadWord: boolean;
  /** An erased chip would fail their check. */
  readonly codewords: readonly Codeword[];
}

export function evidenceOf(log: RegisterLog, options: EvidenceOptions): Evidence {
  const { target = targetOfLog(log), image, progressed } = options;
  const replay = replayOptions(log, {
    hasImage: image !== undefined,
    imageEngine: options.imageEngine,
  });
  const [skipped, tooEarly, racing] = [new Set<number>(), new Set<number>(), new Set<number>()];
  const shownErrors = new Map<number, Diagnostic>();
  const codewords: Codeword[] = [];
  /** By engine: 1 for each byte that the program's chip will hold without a `poke`, or has had one. */
  const settled = new Map<number, Uint8Array>();
  let madeUpTo = 0;

  function settledOn(engine: number): Uint8Array {
    const isFilled = image !== undefined && engine === replay.imageEngine;
    if (!settled.has(engine))
      settled.set(engine, new Uint8Array(SEEPROM_BYTES).fill(Number(isFilled)));
    return settled.get(engine)!;
  }

  function noteCodeword({ engine, value }: HostAccess): void {
    const { rdrAddress: address, isRdrComparable, status } = driver.state.engines[engine]!;
    const isChecked =
      eccModeOf(run.machine.system.controller(engine).peek(Offset.clock)) === 'check';
    if (address === undefined || !isRdrComparable || !isChecked) return;
    const range = settledOn(engine).subarray(address, address + CODEWORD_BYTES);
    if (
      fieldOf(status, STATUS.eccUncorrectable) ||
      range.length < CODEWORD_BYTES ||
      !range.includes(0)
    )
      return;
    range.fill(1);
    codewords.push({ engine, address, bytes: addCheckBytes(bytesOfWord(value)) });
  }

  function noteSkippedBefore(end: number): void {
    for (; madeUpTo < end; madeUpTo++) {
      const entry = log.entries.at(madeUpTo);
      if ('address' in entry && registerAt(entry.address)) skipped.add(madeUpTo);
    }
    madeUpTo = end + 1;
  }

  const observer: Observer = {
    accessed(access) {
      noteSkippedBefore(driver.state.at);
      if (access.direction === 'read' && access.address === Offset.rdr) noteCodeword(access);
    },
    memoryTouched({ engine, space, access, address, length }) {
      if (access === 'write' && space === 'array')
        settledOn(engine).fill(1, address, address + length);
    },
    noticed(code) {
      if (code === 'device-busy') tooEarly.add(driver.state.at);
    },
    reported(found) {
      const { at } = driver.state;
      const entry = log.entries.at(at);
      const isStatusRead = entry.kind === 'read' && offsetOf(entry) === Offset.status;
      if (found.code === 'race') racing.add(at);
      if (isError(found) && (isStatusRead || entry.kind === 'failed')) shownErrors.set(at, found);
    },
  };
  const run = new Run(analyze(NO_BOARD, options.files, { target }), { ...replay, image }, observer);
  const driver = run.machine.outsideDriver as LogDriver;
  runReplay(run, progressed);
  noteSkippedBefore(log.entries.length);
  const { diagnostics } = run;
  return {
    diagnostics,
    totals: driver.totals,
    imageEngine: replay.imageEngine,
    skipped,
    tooEarly,
    racing,
    shownErrors,
    showsBadWord: diagnostics.some(({ code }) => code === 'ecc-uncorrectable'),
    codewords,
  };
}
