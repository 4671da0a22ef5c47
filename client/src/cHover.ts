// In C and C++ files, a constant that is a sequence shows its disassembly.
import * as vscode from 'vscode';
import { describeSequence } from '../../server/src/formats/c/hover';
import { sequenceAt } from '../../server/src/formats/c/sequences';
import { CSource } from '../../server/src/formats/c/source';
import { programFor, type PartialSequence } from '../../server/src/formats/sequenceProgram';
import { openProgram } from './newProgram';

const OPEN_SEQUENCE = 'spiseq.openSequence';
/** A generated file may be huge, so only this many characters on each side of the pointer are read. */
const REACH = 250_000;

export function registerCHover(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.languages.registerHoverProvider(['c', 'cpp'], { provideHover }),
    vscode.commands.registerCommand(OPEN_SEQUENCE, (sequence: PartialSequence) =>
      openProgram(programFor(sequence), vscode.ViewColumn.Beside),
    ),
  );
}

let lastRead: CSource | undefined;

function provideHover(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.Hover | null {
  if (!vscode.workspace.getConfiguration('spiseq', document).get('hoverInC')) return null;
  const offset = document.offsetAt(position);
  const base = Math.max(0, offset - REACH);
  const text = document.getText(
    new vscode.Range(document.positionAt(base), document.positionAt(offset + REACH)),
  );
  const source = lastRead?.text === text ? lastRead : (lastRead = new CSource(text));
  const sequence = sequenceAt(source, offset - base);
  if (!sequence) return null;

  const { seq, isTemplate, counter, span } = sequence;
  const partial: PartialSequence = {
    seq,
    isTemplate,
    counter: counter?.value,
    isCounterPartial: counter?.isPartial,
  };
  const link = `command:${OPEN_SEQUENCE}?${encodeURIComponent(JSON.stringify([partial]))}`;
  const description = describeSequence(source, sequence, document.positionAt(base).line);
  const markdown = new vscode.MarkdownString(
    `${description}\n\n[Open as a program](${link})`,
    true,
  );
  markdown.isTrusted = { enabledCommands: [OPEN_SEQUENCE] };
  const [start, end] = [
    document.positionAt(base + span.start),
    document.positionAt(base + span.end),
  ];
  return new vscode.Hover(markdown, new vscode.Range(start, end));
}
