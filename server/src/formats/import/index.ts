// A register log as a program.
import type { RouteName } from '../../hardware/board';
import { counted, hex } from '../../hardware/notation';
import { DEFAULT_TARGET, TARGETS, type TargetName } from '../../hardware/targets';
import type { Diagnostic } from '../../language/diagnostic';
import { format as formatSource } from '../../language/format/formatter';
import { whyTooLarge } from '../../language/limits';
import { SourceFile } from '../../language/parse/sourceFile';
import type { RegisterLog } from '../../runtime/drivers/log/registerLog';
import { targetOfLog } from '../../runtime/drivers/log/replay';
import { surveyOf } from '../../runtime/drivers/log/survey';
import { FormatError } from '../formatError';
import { writeCondensed } from './condensed';
import { compareDryRuns, dryRunLog } from './dryRun';
import { evidenceOf, type EvidenceOptions } from './evidence';
import { looksExported, writeExactly } from './exact';
import { listing } from './listing';
import { SequenceTable } from './sequenceTable';
import { Writer } from './writer';

const MOST_IMPORTED_ACCESSES = 1_000_000;
const MOST_LISTED_FINDINGS = 10;

export interface ImportOptions extends EvidenceOptions {
  /** Keep every access. A qtest export is kept so in any case. */
  readonly exact?: boolean;
}

export interface Imported {
  readonly source: string;
  /** Those of replaying the log. */
  readonly diagnostics: readonly Diagnostic[];
  /** How often each code was found. `diagnostics` has only the first of them. */
  readonly totals: ReadonlyMap<string, number>;
}

export function importLog(log: RegisterLog, options: ImportOptions): Imported {
  const { accesses, via } = inspect(log);
  const evidence = evidenceOf(log, options);
  const survey = surveyOf(log);
  const isExport = survey.isScript && looksExported(log.entries);
  const exact = options.exact ?? isExport;
  const { target, steps, endless } = (options.target ? [options.target] : targetsFor(log))
    .map((name) =>
      dryRunLog(TARGETS[name], {
        log,
        survey,
        evidence,
        via,
        exact,
        isExport,
        image: options.image,
      }),
    )
    .reduce((best, other) => (compareDryRuns(other, best) < 0 ? other : best));

  const sequences = new SequenceTable(target);
  const writer = new Writer(sequences);
  writer.poke(evidence.codewords);
  (exact ? writeExactly : writeCondensed)(steps, writer);
  const definitions = sequences.define();
  const sections = [
    [
      `; Imported from ${log.title} with ${counted(accesses, 'access', 'accesses')}.`,
      '; To read what the log read, run it with an image of the chip.',
      ...commentsOn(evidence.diagnostics),
      ...(target === DEFAULT_TARGET ? [] : [`.target ${target.name}`]),
      ...(via === 'scom' ? [] : [`.via ${via}`]),
    ].join('\n'),
    Array.from(writer.commands, ({ name, byte }) => `.equ ${name}, ${hex(byte, 2)}`).join('\n'),
    ...Array.from(definitions.values(), ({ source }) => source.trimEnd()),
    [
      'routine main',
      listing(writer.transactions, (sequence) => definitions.get(sequence)!.name),
      endless &&
        '    ; The rest of the log is left out: on the simulator, this sequence never ends.',
      'end',
    ]
      .filter(Boolean)
      .join('\n'),
  ];
  const draft = withinLimits(`${sections.filter(Boolean).join('\n\n')}\n`);
  const source = withinLimits(formatSource(new SourceFile('', draft)));
  return { source, diagnostics: evidence.diagnostics, totals: evidence.totals };
}

/** It refuses a log that no program could stand for. */
function inspect({ entries }: RegisterLog): { accesses: number; via: RouteName } {
  let accesses = 0;
  let via: RouteName = 'scom';
  for (const entry of entries) {
    if (entry.kind === 'unreadable') throw new FormatError(entry.message, entry.line);
    if ('route' in entry && entry.route !== 'cfam') via = entry.route;
    if (entry.kind === 'delay' || ++accesses <= MOST_IMPORTED_ACCESSES) continue;
    throw new FormatError(
      `The log has more than ${MOST_IMPORTED_ACCESSES} accesses. Import a part of it, or check all of it with spiseq replay.`,
    );
  }
  return { accesses, via };
}

/** qtest commands may have gone to QEMU, or to a simulator of the chip. */
function targetsFor(log: RegisterLog): TargetName[] {
  return log.timing.kind === 'exact' && !log.isFromQemu ? ['p10', 'qemu'] : [targetOfLog(log)];
}

function commentsOn(diagnostics: readonly Diagnostic[]): string[] {
  const comments = diagnostics
    .slice(0, MOST_LISTED_FINDINGS)
    .map(({ place, severity, message, code }) => {
      const line = place.file.lineNumberAt(place.start) + 1;
      return `; Line ${line} of the log: ${severity}: ${message.replace(/[^ -~×]/g, '?')} [${code}]`;
    });
  const more = diagnostics.length - comments.length;
  return more > 0
    ? [...comments, `; \`spiseq replay\` shows ${counted(more, 'more finding')}.`]
    : comments;
}

function withinLimits(program: string): string {
  const excess = whyTooLarge(program);
  if (!excess) return program;
  throw new FormatError(`The program could not be opened: ${excess}. Import a part of the log.`);
}
