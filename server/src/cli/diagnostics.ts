// Diagnostics for a terminal, and for `--json`.
import { diagnosticAsJson, placeAsJson } from '../formats/jsonDiagnostics';
import type { Severity } from '../language/codes';
import type { Diagnostic } from '../language/diagnostic';
import { describePlace, type Place } from '../language/textFile';
import type { JsonDiagnostic, JsonPlace } from '../protocol/report';
import { shownPath, type Stream, type Style } from './terminal';

const COLOURS: Readonly<Record<Severity, Style>> = {
  error: 'red',
  warning: 'yellow',
  info: 'cyan',
  hint: 'dim',
};
const EXCERPT_WIDTH = 120;

function where(place: Place): string {
  return describePlace(place, shownPath(place.file.path));
}

/** `file:line:column: severity: message [code]` */
export function headline(
  { place, severity, message, code }: Diagnostic,
  level: string = severity,
): string {
  return `${where(place)}: ${level}: ${visible(message)} [${code}]`;
}

/** `times` is how often a run has met it. */
export function printDiagnostic(stream: Stream, found: Diagnostic, times = 1): void {
  const { place, severity, related = [] } = found;
  stream.line(headline(found, stream.styled(COLOURS[severity], severity)));
  const [text, carets] = excerpt(place);
  const number = String(place.file.lineNumberAt(place.start) + 1).padStart(5);
  stream.line(`${stream.styled('dim', `${number} |`)} ${text}`);
  stream.line(
    `${stream.styled('dim', `${' '.repeat(number.length)} |`)} ${stream.styled(COLOURS[severity], carets)}`,
  );
  if (times > 1) stream.line(`  This happens ${times} times here.`);
  for (const note of related)
    stream.line(`  ${visible(note.message.replace(/\.$/, ''))}: ${where(note.place)}`);
}

/** The place's line, and carets to stand under it. */
function excerpt({ file, start, end }: Place): [text: string, carets: string] {
  const line = file.lineAt(start);
  const from = start - line.start > EXCERPT_WIDTH - 20 ? start - 20 : line.start;
  const to = Math.min(line.end, from + EXCERPT_WIDTH);
  const indent = file.text.slice(from, start).replace(/[^\t]/gu, ' ');
  const width = [...file.text.slice(start, Math.min(end, to))].length;
  return [visible(file.text.slice(from, to)), indent + '^'.repeat(Math.max(1, width))];
}

/** A file's control characters must not steer the terminal, or break the line. */
export function visible(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, '\uFFFD');
}

export function jsonPlace(place: Place): JsonPlace {
  return placeAsJson(place, shownPath);
}

export function jsonDiagnostic(found: Diagnostic): JsonDiagnostic {
  return diagnosticAsJson(found, shownPath);
}
