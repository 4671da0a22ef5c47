// The language's `Files`, on the real disk.
import fs from 'node:fs';
import path from 'node:path';
import { paddedImage } from '../formats/image';
import { decodeText } from '../formats/text';
import { FileError, type Files } from '../language/files';
import { LIMITS, whyTooLarge } from '../language/limits';
import { SourceFile } from '../language/parse/sourceFile';
import type { ImageFormat, LoadedImage } from '../protocol/imageFormat';
import { NATIVE_LIBRARIES } from '../runtime/libraries';
import { declarationsOf } from '../runtime/libraries/native';
import { readImageFile } from './imageFile';
import { pathKey, realPath } from './paths';
import { readLimited, reasonFor } from './readFile';

/** This code runs from `dist` and from `server/src/node`, so the way up differs. */
const LIBRARY_FOLDER = ['../server/library', '../../library']
  .map((relative) => path.resolve(__dirname, relative))
  .find((folder) => fs.existsSync(folder));

export interface DiskOptions {
  /** The editor's text for a path, which comes before the disk's. */
  readonly unsaved?: (path: string) => SourceFile | undefined;
  /** If given, only files in these folders can be read, and the shipped library. */
  readonly confinedTo?: readonly string[];
}

/** It remembers what it has read for as long as the file stays the same. */
export class DiskFiles implements Files {
  private readonly sources = new Cache<SourceFile>();
  private readonly natives = new Map<string, SourceFile>();
  private readonly images = new Cache<LoadedImage>();

  constructor(private readonly options: DiskOptions = {}) {}

  /** Either slash separates, so that a program from one system runs on another. */
  resolve(from: string, written: string): string {
    return path.resolve(path.dirname(from), written.replaceAll('\\', '/'));
  }

  key(file: string): string {
    return pathKey(file);
  }

  library(name: string): string | undefined {
    return LIBRARY_FOLDER && path.join(LIBRARY_FOLDER, `${name}.spiseq`);
  }

  readSource(file: string, admit?: (text: string) => void): SourceFile {
    const unsaved = this.options.unsaved?.(file);
    if (unsaved) return unsaved;
    const native = this.nativeDeclarations(file);
    if (native) return native;
    this.checkReach(file);
    return this.sources.get(file, () => {
      const text = decodeText(readLimited(file, LIMITS.sourceBytes));
      const excess = whyTooLarge(text);
      if (excess) throw new FileError(file, excess);
      admit?.(text);
      return new SourceFile(file, text);
    });
  }

  readBytes(file: string, limit: number): Uint8Array {
    this.checkReach(file);
    return readLimited(file, limit);
  }

  readImage(file: string, size: number, format?: ImageFormat): LoadedImage {
    this.checkReach(file);
    const read = (): LoadedImage => {
      const { bytes, warnings } = readImageFile(file, size, format);
      return { bytes: paddedImage(bytes, size), warnings };
    };
    return this.images.get(file, read, `${size} ${format}`);
  }

  /** It differs once the file has changed, come or gone. */
  stamp(file: string): string {
    try {
      this.checkReach(file);
      return stampOf(file);
    } catch (error) {
      if (error instanceof FileError) return error.reason;
      throw error;
    }
  }

  reaches(file: string): boolean {
    const { confinedTo } = this.options;
    if (!confinedTo) return true;
    const folders = [...confinedTo, LIBRARY_FOLDER ?? []].flat();
    // As written first, so that the answer does not tell whether a file outside exists.
    return (
      folders.some((folder) => isInside(file, folder)) &&
      folders.some((folder) => isInside(realPath(file), realPath(folder)))
    );
  }

  /** The build writes these files for editors to show, but their tables are the source of truth. */
  private nativeDeclarations(file: string): SourceFile | undefined {
    const library = NATIVE_LIBRARIES.find(({ name }) => this.library(name) === file);
    if (library && !this.natives.has(file)) {
      this.natives.set(file, new SourceFile(file, declarationsOf(library)));
    }
    return this.natives.get(file);
  }

  private checkReach(file: string): void {
    if (this.reaches(file)) return;
    throw new FileError(file, 'it is outside the workspace, which is not trusted');
  }
}

class Cache<T> {
  private readonly entries = new Map<string, { stamp: string; value: T }>();

  get(file: string, read: () => T, variant = ''): T {
    const stamp = stampOf(file) + variant;
    const known = this.entries.get(file);
    if (known?.stamp === stamp) return known.value;
    const value = read();
    this.entries.set(file, { stamp, value });
    return value;
  }
}

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = fs.statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs} `;
  } catch (error) {
    throw new FileError(file, reasonFor(error));
  }
}

function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}
