// The command "Decode Register Value". The result is a read-only document, named for its value.
import * as vscode from 'vscode';
import { REGISTER_CHOICES } from '../../server/src/protocol/registerNames';
import { runCli } from './runCli';

const SCHEME = 'spiseq-decoded';
const TITLE = 'Decode Register Value';

export function registerDecode(context: vscode.ExtensionContext): void {
  const decode = (register: string, value: string): Promise<string> =>
    runCli(context, ['decode', '--', register, value]);

  async function run(givenRegister?: string, givenValue?: string): Promise<void> {
    const register = givenRegister ?? (await askForRegister());
    if (!register) return;
    let value = givenValue ?? (await askForValue(register, valueAtCursor()));
    while (value) {
      const refusal = await decode(register, value).then(() => undefined, messageOf);
      if (!refusal) return show(register, value);
      value = await askForValue(register, value, refusal);
    }
  }

  context.subscriptions.push(
    vscode.commands.registerCommand('spiseq.decode', run),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: async ({ query, fragment }) =>
        wrapSummary(await decode(query, fragment)),
    }),
  );
}

/** The sentence on the second line matters most, and an editor does not wrap it as a terminal does. */
function wrapSummary(text: string): string {
  const lines = text.split('\n');
  return lines.with(1, (lines[1] ?? '').replace(/(.{1,60})(?: |$)/g, '$1\n').trimEnd()).join('\n');
}

function messageOf(error: Error): string {
  return error.message;
}

async function askForRegister(): Promise<string | undefined> {
  const options = { title: TITLE, placeHolder: 'Which register is the value from?' };
  return (await vscode.window.showQuickPick(REGISTER_CHOICES, options))?.label;
}

function askForValue(
  register: string,
  value: string | undefined,
  refusal?: string,
): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: TITLE,
    prompt: refusal ?? `The value of ${register}, in hex.`,
    placeHolder: '0x8001001000000000',
    value,
    // The value may have to be copied from another window.
    ignoreFocusOut: true,
  });
}

function valueAtCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return undefined;
  const { document, selection } = editor;
  const range = selection.isEmpty
    ? document.getWordRangeAtPosition(selection.active, /\b(0x)?[\da-f_]{8,}[ul]*\b/i)
    : selection;
  return range?.isSingleLine ? document.getText(range).trim() : undefined;
}

async function show(register: string, value: string): Promise<void> {
  const path = `${register} ${value.trim()}`;
  const uri = vscode.Uri.from({ scheme: SCHEME, path, query: register, fragment: value });
  await vscode.window.showTextDocument(uri, { preview: false });
}
