// Asking the user for an image file, and about its format.
import * as vscode from 'vscode';
import {
  IMAGE_FORMAT_NAMES,
  IMAGE_FORMATS,
  imageWarningText,
  LARGEST_IMAGE_BYTES,
  type ImageFormat,
  type ImageWarning,
} from '../../../server/src/protocol/imageFormat';
import { baseName, decodeContent, readContent } from './imageFiles';
import type { ToSeeprom } from './seepromMessages';

interface ImageRequest {
  title: string;
  /** The dialog's button. */
  openLabel: string;
  defaultUri: vscode.Uri | undefined;
  /** The most bytes that the image may have. */
  size: number;
}

/**
 * Asks for a file and gives its bytes to `use`. If its format is in doubt, a notification offers the
 * other formats, and `use` is called again when the user takes one.
 */
export async function askForImage(
  { size, ...dialog }: ImageRequest,
  use: (name: string, bytes: Uint8Array) => Promise<void> | void,
): Promise<void> {
  const [file] = (await vscode.window.showOpenDialog(dialog)) ?? [];
  if (!file) return;
  const content = await readContent(file);
  const read = async (format?: ImageFormat): Promise<void> => {
    const { bytes, warnings } = decodeContent(file, content, size, format);
    await use(baseName(file), bytes);
    offerFormats(baseName(file), warnings)
      .then((chosen) => chosen && read(chosen))
      .catch((error: Error) => vscode.window.showErrorMessage(withoutLinks(error.message)));
  };
  await read();
}

export function askForComparison(
  defaultUri: vscode.Uri | undefined,
  post: (message: ToSeeprom) => void,
): Promise<void> {
  const dialog = { title: 'Compare with an image', openLabel: 'Compare', defaultUri };
  return askForImage({ ...dialog, size: LARGEST_IMAGE_BYTES }, (name, bytes) =>
    post({ type: 'comparison', name, bytes: Buffer.from(bytes).toString('base64') }),
  );
}

export async function askForFormat(fileName: string): Promise<ImageFormat | undefined> {
  const items = IMAGE_FORMAT_NAMES.map((format) => ({
    label: IMAGE_FORMATS[format],
    description: format,
  }));
  const chosen = await vscode.window.showQuickPick(items, { placeHolder: `Read ${fileName} as` });
  return chosen?.description;
}

async function offerFormats(
  fileName: string,
  warnings: readonly ImageWarning[],
): Promise<ImageFormat | undefined> {
  if (warnings.length === 0) return undefined;
  const text = warnings.map((warning) => imageWarningText(fileName, warning)).join(' ');
  const formats = [...new Set(warnings.flatMap((warning) => warning.formats ?? []))];
  // A lone format is the one that the file was read in.
  const offered = formats.length > 1 ? formats : [];
  const buttons = offered.map((format) => ({ format, title: `Read as ${format}` }));
  return (await vscode.window.showWarningMessage(withoutLinks(text), ...buttons))?.format;
}

/** A notification makes a link of `[text](command:...)`, and these messages quote the user's file. */
function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}
