// Image files as VS Code names them, which need not be on a disk.
import * as path from 'node:path';
import * as vscode from 'vscode';
import { FormatError } from '../../../server/src/formats/formatError';
import { decodeImage, type DecodedImage } from '../../../server/src/formats/image';
import { fileForImage } from '../../../server/src/formats/imageSaving';
import { mebibytes } from '../../../server/src/language/limits';
import { writeFileAtomically } from '../../../server/src/node/atomicWrite';
import { IMAGE_FILE_BYTES } from '../../../server/src/node/imageFile';
import { readLimited, reasonFor } from '../../../server/src/node/readFile';
import type { ImageFormat } from '../../../server/src/protocol/imageFormat';

export function baseName(file: vscode.Uri): string {
  return path.posix.basename(file.path);
}

export async function readContent(file: vscode.Uri): Promise<Uint8Array> {
  if (file.scheme === 'file') return readLimited(file.fsPath, IMAGE_FILE_BYTES);
  const { size } = await vscode.workspace.fs.stat(file);
  if (size <= IMAGE_FILE_BYTES) return vscode.workspace.fs.readFile(file);
  throw new Error(`Cannot read ${baseName(file)}: the limit is ${mebibytes(IMAGE_FILE_BYTES)}.`);
}

/** Undefined if the file is not there, or cannot be read. */
export function contentIfAny(file: vscode.Uri): Promise<Uint8Array | undefined> {
  return readContent(file).catch(() => undefined);
}

/** On a disk, the old file stays whole until the new one is. */
export async function writeContent(file: vscode.Uri, content: Uint8Array): Promise<void> {
  if (file.scheme !== 'file') return vscode.workspace.fs.writeFile(file, content);
  try {
    writeFileAtomically(file.fsPath, content);
  } catch (error) {
    throw new Error(`Cannot write ${file.fsPath}: ${reasonFor(error)}.`, { cause: error });
  }
}

/** An error's message names the file and the line. */
export function decodeContent(
  file: vscode.Uri,
  content: Uint8Array,
  size: number,
  format?: ImageFormat,
): DecodedImage {
  try {
    return decodeImage(content, size, { format, fileName: baseName(file) });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new Error(error.in(baseName(file)), { cause: error });
  }
}

/** Saves bytes under a name that the user chose, in the format that `fileForImage` gives it. */
export async function saveImageAs(
  file: vscode.Uri,
  bytes: Uint8Array,
  source?: Parameters<typeof fileForImage>[2],
): Promise<void> {
  const destination = { name: baseName(file), content: await contentIfAny(file) };
  await writeContent(file, fileForImage(bytes, destination, source));
}
