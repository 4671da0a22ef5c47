// The commands that write code for the user: New Program and New Sequence.
import * as vscode from 'vscode';
import { noPlanMessage, planSource } from '../../server/src/formats/planText';
import type { EccMode } from '../../server/src/hardware/registers';
import { DEFAULT_TARGET, TARGETS, type Target } from '../../server/src/hardware/targets';
import {
  byteCountIn,
  planTransfer,
  type PlanRequest,
} from '../../server/src/language/sequences/planner';

const TEMPLATE = 'client/media/newProgram.spiseq';

const ECC_PICKS: readonly (vscode.QuickPickItem & { ecc: EccMode })[] = [
  { ecc: 'off', label: 'No ECC', description: 'Every received byte is data' },
  {
    ecc: 'check',
    label: 'Check ECC',
    description: 'Each 8 bytes are followed by a check byte, which corrects them',
  },
  {
    ecc: 'discard',
    label: 'Discard ECC',
    description: 'Each 8 bytes are followed by a check byte, which is dropped',
  },
];

export function registerNewProgram(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('spiseq.newProgram', async () => {
      const template = vscode.Uri.joinPath(context.extensionUri, TEMPLATE);
      const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(template));
      await openProgram(content, emptySideColumn());
    }),
    vscode.commands.registerCommand('spiseq.newSequence', newSequence),
  );
}

/** The walkthrough makes an empty group for the program, but may take the focus back from it. */
function emptySideColumn(): vscode.ViewColumn | undefined {
  return vscode.window.tabGroups.all.slice(1).find(({ tabs }) => tabs.length === 0)?.viewColumn;
}

export async function openProgram(content: string, column?: vscode.ViewColumn): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: 'spiseq', content });
  await vscode.window.showTextDocument(document, column);
}

/** Adds a planned transfer to the end of the current program, or else opens it as a new one. */
async function newSequence(): Promise<void> {
  const active = vscode.window.activeTextEditor;
  const editor = active?.document.languageId === 'spiseq' ? active : undefined;
  const text = editor?.document.getText() ?? '';
  const transfer = await askForTransfer(targetOf(text));
  if (!transfer) return;
  const plan = planTransfer(transfer);
  if ('reason' in plan) {
    void vscode.window.showErrorMessage(noPlanMessage(transfer, plan));
    return;
  }
  if (!editor) return openProgram(planSource(plan));

  const end = editor.document.positionAt(text.length);
  const gap = text.trim() === '' ? '' : text.endsWith('\n') ? '\n' : '\n\n';
  await editor.edit((edit) => edit.insert(end, gap + planSource(plan, unusedName(text))));
  editor.selection = new vscode.Selection(end, end);
  editor.revealRange(new vscode.Range(end, end.with(editor.document.lineCount - 1)));
}

async function askForTransfer(target: Target): Promise<PlanRequest | undefined> {
  const base = { send: 1, receive: 0, ecc: 'off', target } as const;
  const send = await askForLength(
    'How many bytes does the frame send? A SEEPROM read sends 4: a command and an address.',
    '4',
    (send) => ({ ...base, send }),
  );
  if (send === undefined) return undefined;
  const receive = await askForLength('How many bytes does it then receive?', '8', (receive) => ({
    ...base,
    send,
    receive,
  }));
  if (receive === undefined) return undefined;
  if (receive === 0) return { ...base, send };
  const picked = await vscode.window.showQuickPick(ECC_PICKS, {
    title: 'New Sequence',
    placeHolder: 'Is the received data stored with error-correcting check bytes (ECC)?',
  });
  return picked && { send, receive, ecc: picked.ecc, target };
}

/** A length for which there is no plan is refused in the box, with the reason. */
async function askForLength(
  prompt: string,
  value: string,
  transferWith: (length: number) => PlanRequest,
): Promise<number | undefined> {
  const answer = await vscode.window.showInputBox({
    title: 'New Sequence',
    prompt,
    value,
    validateInput(typed) {
      const length = byteCountIn(typed);
      if (length === undefined) return 'Give a whole number of bytes.';
      const plan = planTransfer(transferWith(length));
      return 'reason' in plan ? noPlanMessage(transferWith(length), plan) : undefined;
    },
  });
  return answer === undefined ? undefined : byteCountIn(answer);
}

function targetOf(program: string): Target {
  const named = /^\s*\.target\s+(\w+)/im.exec(program)?.[1]?.toLowerCase();
  return Object.values(TARGETS).find(({ name }) => name === named) ?? DEFAULT_TARGET;
}

function unusedName(program: string): string {
  for (let number = 1; ; number++) {
    const name = number === 1 ? 'transfer' : `transfer${number}`;
    const definition = new RegExp(`^\\s*(routine|sequence|\\.equ)\\s+${name}(_frame)?\\b`, 'im');
    if (!definition.test(program)) return name;
  }
}
