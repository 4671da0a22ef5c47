import type { ImageFormat, LoadedImage } from '../protocol/imageFormat';
import type { SourceFile } from './parse/sourceFile';

/** The language's only way to the outside. Each `read` throws a `FileError` if it cannot. */
export interface Files {
  /** The path that `written` means in the file `from`. */
  resolve(from: string, written: string): string;
  /** The same for all spellings of one file's path. Compare paths only by this. */
  key(path: string): string;
  /** The path of the shipped library `<name>`, if there is one. */
  library(name: string): string | undefined;
  readSource(path: string): SourceFile;
  readBytes(path: string, limit: number): Uint8Array;
  /** An image, padded to `size`. With no `format`, its content tells which it has. */
  readImage(path: string, size: number, format?: ImageFormat): LoadedImage;
}

export function overriding(files: Files, changes: Partial<Files>): Files {
  return {
    resolve: (from, written) => files.resolve(from, written),
    key: (path) => files.key(path),
    library: (name) => files.library(name),
    readSource: (path) => files.readSource(path),
    readBytes: (path, limit) => files.readBytes(path, limit),
    readImage: (path, size, format) => files.readImage(path, size, format),
    ...changes,
  };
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
