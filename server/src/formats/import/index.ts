// A register log as a program.
import { counted, hex } from '../../hardware/notation';
import { DEFAULT_TARGET, TARGETS, type TargetName } from '../../hardware/targets';
import { format as formatSource } from '../../language/format/formatter';
import { whyTooLarge } from '../../language/limits';
import { SourceFile } from '../../language/parse/sourceFile';
import type { DeviceSetup } from '../../simulator/devices';
import { FormatError } from '../formatError';
import { readLog } from '../logs';
import { QTEST_LOG } from '../logs/qtestLog';
import { writeCondensed } from './condensed';
import { looksExported, writeExactly } from './exact';
import { listing } from './listing';
import { compareReplays, replay } from './replay';
import { SequenceTable } from './sequenceTable';
import { Writer } from './writer';

export interface ImportOptions {
  /** In place of the one that suits the log best. */
  readonly target?: TargetName;
  /** Keep every access. A qtest export is kept so in any case. */
  readonly exact?: boolean;
  /** With the chip's contents, a sequence that branches on what it reads goes the logged way. */
  readonly devices?: readonly DeviceSetup[];
}

export function importLog(text: string, options: ImportOptions = {}): string {
  const { format, entries } = readLog(text);
  const hasAnswers = entries.some((entry) => entry.kind === 'read' && entry.value);
  const exact = options.exact ?? (format === QTEST_LOG && !hasAnswers && looksExported(entries));
  const { target, steps, endless } = (
    options.target ? [options.target] : format.targets(hasAnswers)
  )
    .map((name) => ({
      target: TARGETS[name],
      ...replay(entries, { target: TARGETS[name], fromPowerOn: exact, devices: options.devices }),
    }))
    .reduce((best, other) => (compareReplays(other, best) < 0 ? other : best));

  const sequences = new SequenceTable(target);
  const writer = new Writer(sequences);
  (exact ? writeExactly : writeCondensed)(steps, writer);
  const definitions = sequences.define();
  const accesses = entries.filter(({ kind }) => kind !== 'delay');
  const sections = [
    [
      `; Imported from ${format.title} with ${counted(accesses.length, 'access', 'accesses')}.`,
      '; To read what the log read, run it with an image of the chip.',
      ...(target === DEFAULT_TARGET ? [] : [`.target ${target.name}`]),
      ...(format.via === 'scom' ? [] : [`.via ${format.via}`]),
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
  return withinLimits(formatSource(new SourceFile('', draft)));
}

function withinLimits(program: string): string {
  const excess = whyTooLarge(program);
  if (!excess) return program;
  throw new FormatError(`The program could not be opened: ${excess}. Import a part of the log.`);
}
