// Sorts the lines of a pasted dump into its rows and what surrounds them.
import { counted } from '../../hardware/notation';
import { FormatError } from '../formatError';
import { numberedLines } from '../text';
import type { ImageWarning } from '../../protocol/imageFormat';
import { BLANK_OR_COMMENT } from './records';

export type DumpTool = 'xxd' | 'hexdump' | 'od';

export interface DumpLine {
  readonly line: number;
  /** What stands before the data: `00000010:`, with any indent. It is empty in plain hex. */
  readonly label: string;
  /** The address's digits, whose radix is not known yet. */
  readonly address: string;
  /** The data and the text column. It is blank on the last line of `od`, which gives the length. */
  readonly body: string;
  /** The line of a `*` after it, which stands for more rows like this one. */
  starLine?: number;
  /** A line after it that shows the same bytes in another way, as `od -t x1 -c` does. */
  echoLine?: number;
}

export interface DumpText {
  /** There is at least one. */
  readonly rows: readonly DumpLine[];
  readonly hasAddresses: boolean;
  /** The command that made it, if that was pasted too. */
  readonly command?: { readonly tool: DumpTool; readonly text: string };
  /** The lines that are neither rows nor a shell's. */
  readonly strayLines: readonly number[];
}

const COLOURS = /\p{Cc}\[[\d;?]*[a-z]/giu;
/** A line that starts with many hex digits is a last row with a prompt run on, and is no prompt. */
const PROMPT = /^(?![\da-fA-F]{8})(?:\S{1,200}\s){0,2}\S{0,200}[$#%>❯](?:\s|$)/;
const COMMAND = /(?:^|[\s/|$#%>])(xxd|hexdump|hd|od)(?:\s|$)/i;
/** What `xxd -i` puts round its bytes. */
const C_DECLARATION = /^(?:(?:static|const|unsigned|uint8_t)\s[^{]*(?:\{|=|=\s*\d+;)|\{|\};?)$/i;
const ADDRESSED = /^(\s*(?:0x)?([\da-f]{4,16})(?::|(?=\s|$)))(.*)$/is;
const ONLY_HEX = /^(?=.*[\da-f])[\da-fx\s,{};]+$/is;

/** Terminals and `xxd -R` leave these in a copied listing. */
export function withoutColours(text: string): string {
  return text.replace(COLOURS, '');
}

/** Undefined if no line looks like a row. */
export function sortDumpLines(text: string): DumpText | undefined {
  const lines = Array.from(numberedLines(withoutColours(text)));
  const hasAddresses = startWithAddresses(lines.map(([content]) => content));
  const rows: DumpLine[] = [];
  const strayLines: number[] = [];
  let command: DumpText['command'];
  for (const [content, line] of lines) {
    const trimmed = content.trim();
    const last = rows.at(-1);
    const [, label = '', address = '', body = content] =
      (hasAddresses && ADDRESSED.exec(content)) || [];
    if (
      last &&
      hasAddresses &&
      line === last.line + 1 &&
      trimmed !== '' &&
      content.search(/\S/) > last.label.length
    ) {
      last.echoLine = line;
    } else if (hasAddresses ? label !== '' : ONLY_HEX.test(trimmed) && !trimmed.startsWith(';')) {
      rows.push({ line, label, address, body });
    } else if (trimmed === '*' && last) {
      last.starLine = line;
    } else if (PROMPT.test(trimmed) || COMMAND.exec(trimmed)?.index === 0) {
      const name = COMMAND.exec(trimmed)?.[1]?.toLowerCase();
      if (name && !last)
        command = { tool: name === 'hd' ? 'hexdump' : (name as DumpTool), text: trimmed };
    } else if (!BLANK_OR_COMMENT.test(trimmed) && !C_DECLARATION.test(trimmed)) {
      strayLines.push(line);
    }
  }
  return rows.length > 0 ? { rows, hasAddresses, command, strayLines } : undefined;
}

/** An address has a colon, or is wider or narrower than the data, or counts up from 0. */
function startWithAddresses(lines: readonly string[]): boolean {
  const index = lines.findIndex((line) =>
    /^\s*(?:0x)?[\da-f]{4,16}(?::\s*[\da-f]{2}|\s+\S)/i.test(line),
  );
  if (index < 0) return false;
  const [first = '', second = '', ...rest] = lines[index]!.trim().split(/\s+/);
  if (first.includes(':')) return true;
  if (first.length < 6 || !/^(?:(?:0x)?[\da-f]+|\\.|.)$/i.test(second)) return false;
  // The last group of plain hex may be short, but then it ends the data.
  const isLastRow = !lines.slice(index + 1).some((line) => ADDRESSED.test(line));
  if (first.length !== second.length) return rest.length > 0 || !isLastRow || /^0+$/.test(first);
  return /^0{6,7}$/.test(lines[index]!.split(/\s/)[0]!) && !isLastRow;
}

/** Text above and below a dump is skipped with a warning. Text among its rows may be a lost row. */
export function strayLineWarnings({ rows, strayLines }: DumpText): ImageWarning[] {
  const inside = strayLines.find((line) => line > rows[0]!.line && line < rows.at(-1)!.line);
  if (inside !== undefined) {
    throw new FormatError(
      'This line is in the middle of a hex dump, but is not a row of it.',
      inside,
    );
  }
  if (strayLines.length === 0) return [];
  const others = strayLines.length - 1;
  const message = `This line is not a row of the dump, and was skipped${others > 0 ? `, like ${counted(others, 'other')}` : ''}.`;
  return [{ line: strayLines[0], message }];
}
