// Finds the files and lines that a driver's call sites stand for.
import fs from 'node:fs';
import path from 'node:path';
import { FileError } from '../../language/files';
import { LIMITS } from '../../language/limits';
import { placeOfLine, type Place } from '../../language/textFile';
import type { CallSite } from '../../runtime/drivers/process/protocol';
import type { ProcessSources } from '../../runtime/drivers/process/recording';
import type { OriginFrame } from '../../runtime/origin';
import { realPath } from '../paths';
import { readLimited } from '../readFile';
import { includeFolder } from './includeFolder';
import { Symbols, type CodeLocation } from './symbols';

/** The source of a whole run, which may be of several processes. */
export class DriverSources {
  private readonly texts = new Map<string, readonly string[]>();
  private readonly places = new Map<string, Place>();
  private readonly headers = realPath(includeFolder()) + path.sep;

  /** `command` is what a call stands at if nothing tells its source. */
  constructor(
    private readonly command: string,
    private readonly cwd: string,
  ) {}

  /** `memoryMap` is the text of the process's /proc/self/maps. */
  ofProcess(memoryMap: string): ProcessSources {
    const symbols = new Symbols(memoryMap);
    return {
      expect: (site) => symbols.expect(site.returnAddresses),
      framesOf: (site) => this.framesOf(site, symbols),
    };
  }

  private framesOf(site: CallSite, symbols: Symbols): OriginFrame[] {
    const lines = symbols
      .linesOf(site.returnAddresses)
      .filter(({ file }) => !this.isHeader(path.resolve(this.cwd, file)));
    // A helper that passes its caller's place on is no part of the stack.
    const named = lines.findIndex(({ file, line }) => line === site.line && isFileOf(site, file));
    lines.splice(0, Math.max(named, 0));
    const own = site.file ? this.ownLine(site, lines[0], symbols.executable) : undefined;
    // The debug information may put a call of several lines on another of them than the driver does.
    if (own && own.file === lines[0]?.file) lines.shift();
    if (own && !this.isHeader(own.file)) lines.unshift(own);
    const beyondMain = lines.findIndex(({ functionName }) => functionName === 'main') + 1;
    const frames = lines.slice(0, beyondMain || undefined).map(({ functionName, file, line }) => ({
      name: withoutParameters(functionName),
      place: this.placeOf(path.resolve(this.cwd, file), line),
    }));
    if (frames.length > 0) return frames;
    const file = symbols.executable ?? path.resolve(this.cwd, this.command);
    return [{ name: path.basename(file), place: placeOfLine(file, 0, '') }];
  }

  /** `__FILE__` is relative to where the compiler ran, which only the debug information records. */
  private ownLine(site: CallSite, debug: CodeLocation | undefined, executable = ''): CodeLocation {
    if (debug && isFileOf(site, debug.file)) return { ...site, file: debug.file };
    const built = path.resolve(this.cwd, path.dirname(executable));
    const candidates = [this.cwd, built, path.dirname(built)].map((folder) =>
      path.resolve(folder, site.file),
    );
    return { ...site, file: candidates.find((file) => fs.existsSync(file)) ?? candidates[0]! };
  }

  private isHeader(file: string): boolean {
    return realPath(file).startsWith(this.headers);
  }

  private placeOf(file: string, line: number): Place {
    const key = `${line}:${file}`;
    if (!this.places.has(key)) {
      const index = Math.max(0, line - 1);
      this.places.set(key, placeOfLine(file, index, this.linesOf(file)[index] ?? ''));
    }
    return this.places.get(key)!;
  }

  private linesOf(file: string): readonly string[] {
    if (!this.texts.has(file)) this.texts.set(file, readLines(file));
    return this.texts.get(file)!;
  }
}

/** Whether a file that the debug information names is the one that the site's `__FILE__` means. */
function isFileOf(site: CallSite, file: string): boolean {
  const tail = path.normalize(site.file).replace(/^(\.\.\/)+/, '');
  return `/${path.normalize(file)}`.endsWith(path.join('/', tail));
}

/** A driver may have been built elsewhere. Its findings then have lines, but no excerpts. */
function readLines(file: string): string[] {
  try {
    return new TextDecoder().decode(readLimited(file, LIMITS.sourceBytes)).split(/\r\n|\r|\n/);
  } catch (error) {
    if (error instanceof FileError) return [];
    throw error;
  }
}

function withoutParameters(functionName: string): string {
  return functionName.replace(/(?<=\w|>)\(.*\)(?: const)?$/, '');
}
