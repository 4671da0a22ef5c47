// Chooses the format in which an image is saved under a new name.
import { LARGEST_IMAGE_BYTES } from '../protocol/imageFormat';
import { FormatError } from './formatError';
import {
  decodeImage,
  encodeImageAs,
  formatOfFileName,
  type DecodedImage,
  type WrittenFormat,
} from './image';

export interface Destination {
  readonly name: string;
  /** What the file holds now, if there is one. */
  readonly content?: Uint8Array;
}

/**
 * The extension chooses the format. Where it is unknown or unchanged, the file that the bytes came
 * from gives its own. Text that would be overwritten with binary keeps its format.
 */
export function fileForImage(
  bytes: Uint8Array,
  destination: Destination,
  source?: { readonly name: string; readonly image: DecodedImage },
): Uint8Array {
  const named = formatOfFileName(destination.name);
  const follows = source && (!named || named === formatOfFileName(source.name));
  if (follows && source.image.format !== 'raw') return source.image.rewritten(bytes);
  const format = follows ? 'raw' : (named ?? 'raw');
  return encodeImageAs(bytes, format === 'raw' ? formatOf(destination) : format);
}

function formatOf({ name, content }: Destination): WrittenFormat {
  if (!content) return 'raw';
  try {
    const { format } = decodeImage(content, LARGEST_IMAGE_BYTES, { fileName: name });
    return format as WrittenFormat;
  } catch (error) {
    // An error that names a line shows that the file is text.
    if (!(error instanceof FormatError) || error.line === undefined) return 'raw';
    throw new FormatError(
      'The file is a damaged text dump, which is never overwritten with binary. Choose another name.',
    );
  }
}
