// Breakpoints on lines, in a file or in generated disassembly.
import { SLOT_COUNT } from '../../hardware/registers';
import type { Program } from '../../language/program';
import type { SourceFile } from '../../language/parse/sourceFile';
import { extentOf, isScope, type Scope } from '../../language/parse/syntax';
import { placeOfLine, type Span } from '../../language/textFile';
import { flatten } from '../../language/parse/walk';
import type { Listings } from '../listings';
import { pathKey } from '../../node/paths';
import { LogDriver } from '../../runtime/drivers/log/driver';
import { RequestError } from '../requestError';
import { sameLine, type EditorSources } from '../sources';
import { logLineSite } from './logLines';
import type { LineSite, Locator } from './site';

/**
 * `line` counts from 0 in `seen.text`, the file as it was when the user set the breakpoint. If that
 * was during this run, the line must also be in the text that is running.
 */
export function lineLocator(
  sources: EditorSources,
  path: string,
  line: number,
  seen: { readonly text: SourceFile | undefined; readonly during: Program | undefined },
): Locator {
  return (machine) => {
    const key = pathKey(path);
    const file = machine
      ? machine.program.sources.all.find(
          (source) => pathKey(sources.renames.ofRunning(source.path)) === key,
        )
      : sources.files.readSource(path);
    if (machine?.outsideDriver instanceof LogDriver) {
      const site = logLineSite(machine.outsideDriver.log, path, line);
      return { site, location: { line: sources.locate(placeOfLine(path, site.line, '')).line } };
    }
    if (!file && machine?.outsideDriver) return { site: { kind: 'outside-line', file: key, line } };
    if (!file) throw new RequestError('This file is not a part of the program that is running.');
    const running = sameLine(seen.text ?? file, file, line);
    if (running === undefined && machine?.program === seen.during) {
      throw new RequestError('This line has changed since the run began. Restart to stop here.');
    }
    const site = siteFrom(file, running ?? line);
    return { site, location: { line: sources.locate(site.place).line } };
  };
}

/** The first place to stop at, from this line on. A comment above a block belongs to that block. */
function siteFrom(file: SourceFile, line: number): LineSite {
  const from = file.lines[line]?.start ?? Infinity;
  const statement = file.statements.find((candidate) => extentOf(candidate).end >= from);
  if (!statement || !isScope(statement)) {
    throw new RequestError('Nothing runs here. Choose a line in a routine, a test or a sequence.');
  }
  const stop = stopsIn(statement).find(({ start }) => start >= from);
  if (stop)
    return { kind: 'line', place: file.place(stop), isOpcode: statement.kind === 'sequence' };
  throw new RequestError('The sequence has finished before this line. Choose one of its opcodes.');
}

function stopsIn(scope: Scope): Span[] {
  const all = flatten(scope.body);
  const end = scope.close ?? [];
  if (scope.kind !== 'sequence') return all.map((span): Span => span).concat(end);
  // The unused slots hold `stop`, for which `end` stands.
  const opcodes: Span[] = all.filter(({ kind }) => kind === 'opcode');
  return opcodes.concat(end).slice(0, SLOT_COUNT);
}

export function generatedLineLocator(listings: Listings, reference: number, line: number): Locator {
  return () => {
    const listing = listings.numbered(reference);
    const index = listing?.generated.slotLines.findIndex((slotLine) => slotLine >= line) ?? -1;
    if (!listing) throw new RequestError('This disassembly is from an earlier run.');
    if (index < 0) throw new RequestError('The sequence has finished before this line.');
    const location = { line: listings.locate(listing, index).line };
    return { site: { kind: 'opcode', index, seq: listing.seq }, location };
  };
}
