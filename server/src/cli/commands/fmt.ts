import path from 'node:path';
import { editableText } from '../../formats/text';
import { FileError } from '../../language/files';
import { format } from '../../language/formatter';
import { LIMITS, whyTooLarge } from '../../language/limits';
import { SourceFile } from '../../language/sourceFile';
import { writeFileAtomically } from '../../node/atomicWrite';
import { readLimited } from '../../node/readFile';
import { printDiagnostic } from '../diagnostics';
import { writing } from '../programs';
import { Status } from '../status';
import { shownPath, stderr, stdout } from '../terminal';

export function execute(names: readonly string[], flags: { readonly check?: boolean }): number {
  // All are read first, so that a wrong name changes nothing.
  const inputs = names.map((name) => read(path.resolve(name)));
  let status: number = Status.fine;
  for (const { file, encode } of inputs) {
    const name = shownPath(file.path);
    for (const error of file.syntaxErrors) printDiagnostic(stderr, error);
    if (file.syntaxErrors.length > 0) status = Status.failed;
    const formatted = format(file);
    if (formatted === file.text) continue;
    if (flags.check) status = Status.failed;
    else writing(name, () => writeFileAtomically(file.path, encode(formatted)));
    stdout.line(flags.check ? `${name} is not formatted.` : `Formatted ${name}.`);
  }
  return status;
}

function read(name: string): { file: SourceFile; encode: (text: string) => Uint8Array } {
  const { text, encode } = editableText(readLimited(name, LIMITS.sourceBytes));
  if (text.includes('\0')) throw new FileError(name, 'it is not text');
  const tooLarge = whyTooLarge(text);
  if (tooLarge) throw new FileError(name, tooLarge);
  return { file: new SourceFile(name, text), encode };
}
