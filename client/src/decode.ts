// The command "Decode Register Value". The result is a read-only document, named for its value.
import * as vscode from 'vscode';
import { FormatError } from '../../server/src/formats/formatError';
import { explainLog, explainPasted, SUBJECTS } from '../../server/src/formats/subjects';
import type { Explanation, Subject } from '../../server/src/formats/subjects/subject';
import { explanationLines } from '../../server/src/formats/subjects/table';

/** It is also a language, whose settings wrap the lines of a narrow editor. */
const SCHEME = 'spiseq-decoded';
const TITLE = 'Decode Register Value';
const MAX_PASTED = 20_000;

export function registerDecode(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('spiseq.decode', decode),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ query }) =>
        explainPasted(query)
          .map((one) => `${explanationLines(one).join('\n')}\n`)
          .join('\n'),
    }),
  );
}

/** A menu passes its document first, which is no subject. */
async function decode(givenName?: unknown, givenValue?: unknown): Promise<void> {
  const name = typeof givenName === 'string' ? givenName : undefined;
  const pasted =
    name && typeof givenValue === 'string' && !refusalOf(`${name} ${givenValue}`)
      ? `${name} ${givenValue}`
      : (!name && logLinesAtCursor()) || (await ask(name));
  if (!pasted) return;
  const [first, ...others] = explainPasted(pasted) as [Explanation, ...Explanation[]];
  const path = others.length > 0 ? `${others.length + 1} register values` : first.heading;
  const uri = vscode.Uri.from({ scheme: SCHEME, path, query: pasted });
  const document = await vscode.workspace.openTextDocument(uri);
  await vscode.languages.setTextDocumentLanguage(document, SCHEME);
  await vscode.window.showTextDocument(uri, {
    viewColumn: vscode.ViewColumn.Beside,
    preview: false,
  });
}

async function ask(givenName: string | undefined): Promise<string | undefined> {
  const choice = SUBJECTS.find(({ name }) => name === givenName) ?? (await askForSubject());
  if (!choice) return undefined;
  const prefix = choice === LOG_LINE ? '' : `${choice.name} `;
  const value = await vscode.window.showInputBox({
    title: TITLE,
    prompt:
      choice === LOG_LINE
        ? 'Paste the line.'
        : `The value of ${choice.name}, in hex or as a constant expression of C.`,
    placeHolder: choice.example,
    value: choice === LOG_LINE ? undefined : valueAtCursor(),
    validateInput: (text) => refusalOf(prefix + text),
    // The value may have to be copied from another window.
    ignoreFocusOut: true,
  });
  return value && prefix + value;
}

type Choice = Omit<Subject, 'explain'>;

const LOG_LINE: Choice = {
  name: 'a line of a log',
  description: 'It names its own register.',
  example: 'spi_master spi12: RX error: 8001001400002080',
};

async function askForSubject(): Promise<Choice | undefined> {
  const items = [...SUBJECTS, LOG_LINE].map((choice) => {
    return { label: choice.name, description: choice.description, choice };
  });
  const options = { title: TITLE, placeHolder: 'What is the value from?' };
  return (await vscode.window.showQuickPick(items, options))?.choice;
}

function refusalOf(pasted: string): string | undefined {
  try {
    explainPasted(pasted);
    return undefined;
  } catch (error) {
    if (error instanceof FormatError) return error.message;
    throw error;
  }
}

/** The selected lines, if they are from a log. An access may take the line above or below too. */
function logLinesAtCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor || editor.document.languageId === 'spiseq') return undefined;
  const { document, selection } = editor;
  const { start, end } = selection;
  const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  const lines = (from: number, to: number): string =>
    document.getText(new vscode.Range(Math.max(0, from), 0, to, MAX_PASTED));
  const own = lines(start.line, last);
  const isAnswer = /^\W*(?:\[S .*\]\s*)?(?:OK|FAIL|[\da-f]{16}\b|\w+\s+k\d+:n\d+)/.test(own);
  const candidates = isAnswer ? [lines(start.line - 1, last)] : [own];
  if (/\b(?:readq|getscom|getcfam)\b/.test(own)) candidates.push(lines(start.line, last + 1));
  return candidates.find(
    (text) => text.length <= MAX_PASTED && !refusalOf(text) && explainLog(text).length > 0,
  );
}

function valueAtCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return undefined;
  const { document, selection } = editor;
  const range = selection.isEmpty
    ? document.getWordRangeAtPosition(selection.active, /\b(0x)?[\da-f_]{8,}[ul]*\b/i)
    : selection;
  // An expression may span lines, each with a comment or a macro's backslash at its end.
  const text = range && document.getText(range).slice(0, MAX_PASTED);
  return text
    ?.replace(/\/\/.*|\\$/gm, '')
    .replace(/\s+/g, ' ')
    .trim();
}
