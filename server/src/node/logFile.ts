// A log on disk, or on its way there, to be read a block at a time.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { LOG_LIMITS } from '../formats/logs';
import type { LogSource } from '../formats/logs/logText';
import { FileError } from '../language/files';
import { mebibytes } from '../language/limits';
import { plainFileSize, reasonFor } from './readFile';

/** Refuses a pipe or a device, which might never end. It and its source throw `FileError`s. */
export function openLog(file: string, limit: number = LOG_LIMITS.bytes): LogSource {
  return asFileError(file, () => {
    const size = plainFileSize(file, limit);
    return sourceOf(file, fs.openSync(file, 'r'), size);
  });
}

/** Findings quote their lines, so a stream is kept in a temporary file that has no name. */
export async function spoolLog(
  name: string,
  pieces: AsyncIterable<Uint8Array>,
  limit: number = LOG_LIMITS.bytes,
): Promise<LogSource> {
  const file = path.join(os.tmpdir(), `spiseq-${crypto.randomUUID()}.log`);
  const descriptor = asFileError(file, () => fs.openSync(file, 'wx+', 0o600));
  fs.rmSync(file);
  let size = 0;
  for await (const piece of pieces) {
    size += piece.length;
    if (size > limit) throw new FileError(name, `it is larger than the limit, ${mebibytes(limit)}`);
    asFileError(name, () => fs.writeFileSync(descriptor, piece));
  }
  return sourceOf(name, descriptor, size);
}

function sourceOf(file: string, descriptor: number, size: number): LogSource {
  let buffer = new Uint8Array();
  return {
    path: file,
    size,
    read(start, length): Uint8Array {
      if (buffer.length < length) buffer = new Uint8Array(length);
      // A log that is still being written is taken as it was when it was opened.
      const wanted = Math.min(length, size - start);
      const count = asFileError(file, () => fs.readSync(descriptor, buffer, 0, wanted, start));
      return buffer.subarray(0, count);
    },
    close: () => fs.closeSync(descriptor),
  };
}

function asFileError<T>(file: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw error instanceof FileError ? error : new FileError(file, reasonFor(error));
  }
}
