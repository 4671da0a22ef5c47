import { sequenceAt } from '../../formats/c/sequences';
import { CSource } from '../../formats/c/source';
import { certainFindings } from '../../formats/rawFindings';
import { pastedWord } from '../../formats/subjects/subject';
import { hexWord } from '../../hardware/notation';
import type { EccMode } from '../../hardware/registers';
import type { Word } from '../../hardware/word';
import { diagnostic } from '../../language/diagnostic';
import { disassemble } from '../../language/sequences/disassembler';
import { placeOfLine } from '../../language/textFile';
import { printDiagnostic } from '../diagnostics';
import { Status } from '../status';
import { printJson, stderr, stdout } from '../terminal';

interface Flags {
  readonly counter?: string;
  readonly mm?: string;
  readonly ecc?: EccMode;
  readonly exact?: boolean;
  readonly json?: boolean;
}

const TEMPLATE_REMARK = '  ; 0x10, taken for a select whose line the code fills in';

/** An unquoted value with a space between its halves comes as two arguments. */
export function disasmCommand(words: readonly string[], flags: Flags): number {
  const { counter, mm, ecc, exact, json } = flags;
  const given = pastedWord(words.join(' '));
  const filled = exact ? undefined : withSelectFilledIn(given);
  const raw = {
    seq: filled ?? given,
    counter: counter === undefined ? undefined : pastedWord(counter),
    mm: mm === undefined ? undefined : pastedWord(mm),
    ecc,
  };
  const { source: plain, slotLines } = disassemble(raw);
  const lines = plain.split('\n');
  if (filled) lines[slotLines[0]!] += TEMPLATE_REMARK;
  const source = lines.join('\n');
  const found = certainFindings(raw).map(({ rule, index, message }) => {
    const line = slotLines[index]!;
    return diagnostic(rule.code, placeOfLine('disassembly', line, lines[line]!), message);
  });
  if (json) {
    const diagnostics = found.map(({ place, severity, code, message }) => {
      return { line: place.file.lineNumberAt(place.start) + 1, severity, code, message };
    });
    printJson({ source, diagnostics });
  } else {
    stdout.write(source);
    for (const finding of found) printDiagnostic(stderr, finding);
  }
  return Status.fine;
}

/** Drivers keep constants that start with 0x10, and add the select line when they use them. */
function withSelectFilledIn(seq: Word): Word | undefined {
  const sequence = sequenceAt(new CSource(`${hexWord(seq)}ULL`), 0);
  return sequence?.isTemplate ? sequence.seq : undefined;
}
