import type { ImageFormat, LoadedImage } from '../protocol/imageFormat';
import { LIMITS } from './limits';
import type { SourceFile } from './parse/sourceFile';

/** The language's only way to the outside. Each `read` throws a `FileError` if it cannot. */
export interface Files {
  /** The path that `written` means in the file `from`. */
  resolve(from: string, written: string): string;
  /** The same for all spellings of one file's path. Compare paths only by this. */
  key(path: string): string;
  /** The path of the shipped library `<name>`, if there is one. */
  library(name: string): string | undefined;
  /** If the text has yet to be parsed, `admit` sees it first, and may throw to spare that work. */
  readSource(path: string, admit?: (text: string) => void): SourceFile;
  readBytes(path: string, limit: number): Uint8Array;
  /** An image, padded to `size`. With no `format`, its content tells which it has. */
  readImage(path: string, size: number, format?: ImageFormat): LoadedImage;
}

export function overriding(files: Files, changes: Partial<Files>): Files {
  return {
    resolve: (from, written) => files.resolve(from, written),
    key: (path) => files.key(path),
    library: (name) => files.library(name),
    readSource: (path, admit) => files.readSource(path, admit),
    readBytes: (path, limit) => files.readBytes(path, limit),
    readImage: (path, size, format) => files.readImage(path, size, format),
    ...changes,
  };
}

/** A cache for one analysis. It reads each file once, and enforces the limit on files. */
export function remembering(files: Files): Files {
  const keys = new Map<string, string>();
  const results = new Map<string, unknown>();
  const tooMany = new FileError('', `a program may name at most ${LIMITS.files} files`);

  function once<T>(request: string, read: () => T): T {
    if (!results.has(request)) {
      if (results.size === LIMITS.files) throw tooMany;
      try {
        results.set(request, read());
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        results.set(request, error);
      }
    }
    const result = results.get(request);
    if (result instanceof FileError) throw result;
    return result as T;
  }

  return overriding(files, {
    key(path) {
      if (!keys.has(path) && results.size < LIMITS.files) keys.set(path, files.key(path));
      return keys.get(path) ?? path;
    },
    readSource: (path, admit) => once(`source ${path}`, () => files.readSource(path, admit)),
    readBytes: (path, limit) => once(`bytes ${limit} ${path}`, () => files.readBytes(path, limit)),
    readImage: (path, size, format) =>
      once(`image ${size} ${format} ${path}`, () => files.readImage(path, size, format)),
  });
}

export class FileError extends Error {
  constructor(
    readonly path: string,
    /** Such as "there is no such file". */
    readonly reason: string,
  ) {
    super(`Cannot read ${path}: ${reason}.`);
  }
}

export const LIBRARIES = {
  seeprom: 'Read, write, identify and protect a 25CSM04, with ECC or without.',
  system: 'Act as another master, make mapped reads, and choose a device.',
  occ: "Read the On-Chip Controller's power and temperature sensors, and set a power cap.",
  bmc: "Power the host on and off, see whether it boots, and reach the BMC's objects.",
} as const;
