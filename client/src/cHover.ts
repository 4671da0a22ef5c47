// In C and C++ files, a constant that is a sequence shows its disassembly.
import * as vscode from 'vscode';
import {
  LITERAL_64,
  sequenceInLiteral,
  type DisasmResult,
  type SequenceLiteral,
} from '../../server/src/protocol/sequenceLiteral';
import { runCli } from './runCli';

const OPEN_SEQUENCE = 'spiseq.openSequence';
/** No literal reaches further from the cursor, and a generated file's line may be megabytes long. */
const REACH = 40;

export function registerCHover(context: vscode.ExtensionContext): void {
  const known = new Map<string, DisasmResult>();

  async function disassemble(seq: string): Promise<DisasmResult> {
    const result =
      known.get(seq) ??
      (JSON.parse(await runCli(context, ['disasm', '--json', '--', seq])) as DisasmResult);
    known.set(seq, result);
    return result;
  }

  context.subscriptions.push(
    vscode.languages.registerHoverProvider(['c', 'cpp'], {
      async provideHover(document, position) {
        if (!vscode.workspace.getConfiguration('spiseq', document).get('hoverInC')) return null;
        const found = literalAt(document, position);
        const literal = found && sequenceInLiteral(found.digits);
        if (!literal) return null;
        return new vscode.Hover(describe(literal, await disassemble(literal.seq)), found.range);
      },
    }),
    vscode.commands.registerCommand(OPEN_SEQUENCE, async (seq: string) => {
      const { source } = await disassemble(seq);
      const content = `; ${seq}\n; If the code also sets the counter, add that here.\n${source}`;
      const document = await vscode.workspace.openTextDocument({ language: 'spiseq', content });
      await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
    }),
  );
}

function literalAt(
  document: vscode.TextDocument,
  { line, character }: vscode.Position,
): { digits: string; range: vscode.Range } | undefined {
  const from = Math.max(0, character - REACH);
  const nearby = document.lineAt(line).text.slice(from, character + REACH);
  for (const { 0: text, 1: digits = '', index } of nearby.matchAll(LITERAL_64)) {
    const [start, end] = [from + index, from + index + text.length];
    if (start <= character && character <= end) {
      return { digits, range: new vscode.Range(line, start, line, end) };
    }
  }
  return undefined;
}

function describe(literal: SequenceLiteral, result: DisasmResult): vscode.MarkdownString {
  const markdown = new vscode.MarkdownString('**SPI sequence**', true);
  markdown.isTrusted = { enabledCommands: [OPEN_SEQUENCE] };
  if (literal.isTemplate) {
    markdown.appendMarkdown(', taking the leading `0x10` for a select that the code fills in');
  }
  const lines = result.source.trimEnd().split('\n');
  markdown.appendCodeblock(lines.slice(1, -1).join('\n'), 'spiseq');
  for (const { severity, code, message } of result.diagnostics) {
    markdown.appendMarkdown(`\n$(${severity}) ${message} _(${code})_\n`);
  }
  const link = `command:${OPEN_SEQUENCE}?${encodeURIComponent(JSON.stringify([literal.seq]))}`;
  return markdown.appendMarkdown(`\n[Open as a program](${link})`);
}
