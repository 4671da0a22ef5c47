import fs from 'node:fs';
import { FileError } from '../language/files';
import { mebibytes } from '../language/limits';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'its name is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a valid path',
};

/** Node's error as the end of a sentence. */
export function reasonFor(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** Refuses a file above the limit, and a pipe or a device, which might never end. */
export function plainFileSize(file: string, limit: number): number {
  const stats = fs.statSync(file);
  if (stats.isDirectory()) throw new FileError(file, 'it is a folder');
  if (!stats.isFile()) throw new FileError(file, 'it is a device or a pipe, not a plain file');
  if (stats.size > limit) {
    throw new FileError(file, `it has ${stats.size} bytes, and the limit is ${mebibytes(limit)}`);
  }
  return stats.size;
}

/** Reads a plain file of at most `limit` bytes. Throws a `FileError`. */
export function readLimited(file: string, limit: number): Uint8Array {
  try {
    const size = plainFileSize(file, limit);
    // No more than its stated size, which a file in /proc may exceed without end.
    const bytes = new Uint8Array(size);
    const descriptor = fs.openSync(file, 'r');
    try {
      return bytes.subarray(0, fs.readSync(descriptor, bytes));
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    throw error instanceof FileError ? error : new FileError(file, reasonFor(error));
  }
}
