import { FormatError } from '../formats/formatError';
import { decodeImage, type DecodedImage } from '../formats/image';
import { FileError } from '../language/files';
import type { ImageFormat } from '../protocol/imageFormat';
import { readLimited } from './readFile';

/** A HEX file with one byte a record takes 15 characters for each, or 30 in UTF-16. */
export const IMAGE_FILE_BYTES = 16 << 20;

/** Reads an image of at most `size` bytes, in any format. Throws a `FileError`. */
export function readImageFile(file: string, size: number, format?: ImageFormat): DecodedImage {
  try {
    return decodeImage(readLimited(file, IMAGE_FILE_BYTES), size, { format, fileName: file });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const where = error.line === undefined ? '' : `line ${error.line}: `;
    const sentence = error.message
      .replace(/\.$/, '')
      .replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
    throw new FileError(file, where + sentence);
  }
}
