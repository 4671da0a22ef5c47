import path from 'node:path';
import { editableText } from '../../formats/text';
import { FileError } from '../../language/files';
import { format } from '../../language/format/formatter';
import { LIMITS, whyTooLarge } from '../../language/limits';
import { SourceFile } from '../../language/parse/sourceFile';
import { writeFileAtomically } from '../../node/atomicWrite';
import { readLimited } from '../../node/readFile';
import { jsonDiagnostic, printDiagnostic } from '../diagnostics';
import { writing } from '../outputFiles';
import { sourcePaths } from '../sourcePaths';
import { Status } from '../status';
import { printJson, shownPath, stderr, stdout } from '../terminal';

interface Flags {
  readonly check?: boolean;
  readonly json?: boolean;
}

export function fmtCommand(args: readonly string[], { check, json }: Flags): number {
  // All are read first, so that a wrong name changes nothing.
  const inputs = sourcePaths(args).map((name) => read(path.resolve(name)));
  const errors = inputs.flatMap(({ file }) => file.syntaxErrors);
  if (!json) for (const error of errors) printDiagnostic(stderr, error);
  const changed: string[] = [];
  for (const { file, encode } of inputs) {
    const name = shownPath(file.path);
    const formatted = format(file);
    if (formatted === file.text) continue;
    if (!check) writing(name, () => writeFileAtomically(file.path, encode(formatted)));
    if (!json) stdout.line(check ? `${name} is not formatted.` : `Formatted ${name}.`);
    changed.push(name);
  }
  if (json) printJson({ changed, diagnostics: errors.map(jsonDiagnostic) });
  return errors.length > 0 || (check && changed.length > 0) ? Status.failed : Status.fine;
}

function read(name: string): { file: SourceFile; encode: (text: string) => Uint8Array } {
  const { text, encode } = editableText(readLimited(name, LIMITS.sourceBytes));
  if (text.includes('\0')) throw new FileError(name, 'it is not text');
  const tooLarge = whyTooLarge(text);
  if (tooLarge) throw new FileError(name, tooLarge);
  return { file: new SourceFile(name, text), encode };
}
