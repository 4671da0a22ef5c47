// Sequences as C macros. Of the user's text only names go in, and those as plain ASCII.
import { hexDigits, hexWord } from '../hardware/notation';
import { ECC_MODES, type EccMode } from '../hardware/registers';
import type { Word } from '../hardware/word';
import { disassemble } from '../language/sequences/disassembler';
import { plainFileName, uniqueNames } from './names';

export interface SequenceValues {
  readonly name: string;
  readonly seq: Word;
  readonly counter: Word;
  readonly mm?: Word;
  readonly ecc: EccMode;
}

export function cHeader(sequences: readonly SequenceValues[], fileName: string): string {
  const baseName = plainFileName(fileName);
  const guard = `SPISEQ_${macroName(baseName.replace(/\.spiseq$/i, ''))}_H`;
  return [
    `/* Made by spiseq from ${baseName}. Edit that file, not this one. */`,
    `#ifndef ${guard}`,
    `#define ${guard}`,
    '',
    cMacros(sequences),
    `#endif /* ${guard} */`,
    '',
  ].join('\n');
}

/** The body of the header, for pasting into another file. */
export function cMacros(sequences: readonly SequenceValues[]): string {
  const unique = uniqueNames();
  return sequences.map((values) => macrosOf(values, unique(macroName(values.name)))).join('\n');
}

function macrosOf(values: SequenceValues, prefix: string): string {
  const { seq, counter, mm, ecc } = values;
  const assembly = disassemble(values).source.trimEnd().split('\n');
  const define = (suffix: string, value: string): string =>
    `#define ${prefix}_${suffix.padEnd('ECC_MODE'.length)} ${value}`;
  return [
    '/*',
    ...assembly.map((line) => ` * ${line}`),
    ' */',
    define('SEQ', `${hexWord(seq)}ULL`),
    define('COUNTER', `${hexWord(counter)}ULL`),
    ...(mm ? [define('MM', `${hexWord(mm)}ULL`)] : []),
    define('ECC_MODE', `${ECC_MODES.indexOf(ecc)} /* ${ecc} */`),
    '',
  ].join('\n');
}

/** A letter loses its accents, and one of another script becomes its code point. */
function macroName(name: string): string {
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\W/gu, (other) =>
      /\p{L}/u.test(other) ? `U${hexDigits(other.codePointAt(0)!)}` : '_',
    )
    .toUpperCase();
}
