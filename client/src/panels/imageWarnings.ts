import * as vscode from 'vscode';
import {
  IMAGE_FORMATS,
  imageWarningText,
  type ImageFormat,
  type ImageWarning,
} from '../../../server/src/protocol/imageFormat';

/** Shows the doubts about an image that was loaded, with a button to load it in each other way. */
export async function offerFormats(
  fileName: string,
  warnings: readonly ImageWarning[],
  load: (format: ImageFormat) => Promise<void>,
): Promise<void> {
  if (warnings.length === 0) return;
  const text = warnings.map((warning) => imageWarningText(fileName, warning)).join(' ');
  const formats = new Set(warnings.flatMap((warning) => warning.formats ?? []));
  const buttons = [...formats].map((format) => ({
    format,
    title: `Load as ${IMAGE_FORMATS[format]}`,
  }));
  // A notification makes a link of `[text](command:...)`, and this text quotes the user's file.
  const chosen = await vscode.window.showWarningMessage(text.replaceAll('](', '] ('), ...buttons);
  if (!chosen) return;
  await load(chosen.format).catch((error: Error) =>
    vscode.window.showErrorMessage(error.message.replaceAll('](', '] (')),
  );
}
