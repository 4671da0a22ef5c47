// Diagnostics as JSON, for `--json` and for the debug adapter's client.
import type { Diagnostic } from '../language/diagnostic';
import type { Place } from '../language/textFile';
import type { JsonDiagnostic, JsonPlace } from '../protocol/report';

/** How a file's absolute path is written. */
type PathWriter = (path: string) => string;

export function placeAsJson({ file, start, end }: Place, writePath: PathWriter): JsonPlace {
  const [first, last] = [file.positionAt(start), file.positionAt(end)];
  return {
    file: writePath(file.path),
    line: first.line + 1,
    column: first.character + 1,
    endLine: last.line + 1,
    endColumn: last.character + 1,
  };
}

export function diagnosticAsJson(found: Diagnostic, writePath: PathWriter): JsonDiagnostic {
  const { place, severity, code, message, related = [], comparison } = found;
  return {
    ...placeAsJson(place, writePath),
    severity,
    code,
    message,
    related: related.map((note) => ({
      ...placeAsJson(note.place, writePath),
      message: note.message,
    })),
    ...comparison,
  };
}
