import path from 'node:path';
import { cHeader, type SequenceValues } from '../../formats/cHeader';
import { hexWord } from '../../hardware/notation';
import { jsonDiagnostic, printDiagnostic } from '../diagnostics';
import { readProgram, withoutHints, type ProgramFlags } from '../programs';
import { exitStatusOf } from '../status';
import { printJson, stderr, stdout } from '../terminal';

interface AsmFlags extends ProgramFlags {
  readonly format?: 'text' | 'c';
}

/** Whatever can be encoded is printed, even if the checker objects to it. */
export function asmCommand(file: string, flags: AsmFlags): number {
  const program = readProgram(file, flags);
  const diagnostics = withoutHints(program);
  const own = program.ownSequences;
  const included = [...program.names.globals.values()].filter(
    (global) => global.kind === 'sequence',
  );
  const sequences = [...new Set([...own, ...included])].flatMap((definition): SequenceValues[] => {
    const { name, configuration } = program.sequences.withDefaults(definition).assembly;
    return configuration ? [{ name, ...configuration }] : [];
  });
  const header = flags.format === 'c' ? cHeader(sequences, path.basename(file)) : undefined;

  if (flags.json) {
    printJson({
      sequences: sequences.map(asJson),
      diagnostics: diagnostics.map(jsonDiagnostic),
      header,
    });
  } else {
    for (const diagnostic of diagnostics) printDiagnostic(stderr, diagnostic);
    if (header) stdout.write(header);
    else if (sequences.length > 0) printTable(sequences);
    else if (diagnostics.length === 0) stderr.line(`${file} has no sequence.`);
  }
  return exitStatusOf(diagnostics, flags.strict);
}

function asJson({ name, seq, counter, mm, ecc }: SequenceValues): object {
  return { name, seq: hexWord(seq), counter: hexWord(counter), mm: mm ? hexWord(mm) : null, ecc };
}

function printTable(sequences: readonly SequenceValues[]): void {
  const width = sequences.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  for (const { name, seq, counter, mm, ecc } of sequences) {
    const extras = `${mm ? `  mm ${hexWord(mm)}` : ''}${ecc === 'off' ? '' : `  ecc ${ecc}`}`;
    stdout.line(`${name.padEnd(width)}  seq ${hexWord(seq)}  counter ${hexWord(counter)}${extras}`);
  }
}
