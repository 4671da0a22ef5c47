// Each request, and the function in ide/ that answers it.
import {
  CodeActionKind,
  CompletionTriggerKind,
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver';
import { incomingCalls, outgoingCalls, prepareCallHierarchy } from '../ide/callHierarchy';
import { codeLenses } from '../ide/codeLenses';
import { completion } from '../ide/completion';
import type { EditorAbilities } from '../ide/completion/items';
import { foldingRanges } from '../ide/folding';
import { formatting } from '../ide/formatting';
import { hover } from '../ide/hover';
import { inlayHints } from '../ide/inlayHints';
import { includeLinks } from '../ide/links';
import { definition, highlights, references } from '../ide/navigation';
import { quickFixes } from '../ide/quickFixes';
import { prepareRename, rename, RenameRefused } from '../ide/rename';
import { LEGEND, semanticTokens } from '../ide/semanticTokens';
import { signatureHelp } from '../ide/signatureHelp';
import { documentSymbols, workspaceSymbols } from '../ide/symbols';
import type { Program } from '../language/program';
import type { Checker } from './checker';
import type { Workspace } from './workspace';

export const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: [' ', '.', '"', '<', '/', '('] },
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  hoverProvider: true,
  inlayHintProvider: true,
  codeLensProvider: { resolveProvider: false },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  callHierarchyProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
  documentLinkProvider: { resolveProvider: false },
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

type About = { textDocument: TextDocumentIdentifier } | { item: { uri: string } };

export function answerRequests(
  connection: Connection,
  workspace: Workspace,
  checker: Checker,
  editor: Required<EditorAbilities>,
): void {
  function about<Params extends About, Answer>(
    answer: (program: Program, params: Params) => Answer | undefined,
  ): (params: Params) => Answer | null {
    return (params) => {
      const { uri } = 'item' in params ? params.item : params.textDocument;
      const program = workspace.programAt(uri);
      try {
        return (program && answer(program, params)) ?? null;
      } catch (error) {
        if (!(error instanceof RenameRefused)) throw error;
        throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
      }
    };
  }
  const { callHierarchy, inlayHint, semanticTokens: tokens } = connection.languages;

  connection.onCompletion(
    about((program, { position, context }) => {
      const unasked = context?.triggerKind === CompletionTriggerKind.TriggerCharacter;
      return completion(program, position, workspace, { ...editor, unasked });
    }),
  );
  connection.onSignatureHelp(about((program, { position }) => signatureHelp(program, position)));
  connection.onHover(about((program, { position }) => hover(program, position)));
  inlayHint.on(about((program, { range }) => inlayHints(program, range)));
  connection.onCodeLens(
    about((program, { textDocument }) => codeLenses(program, textDocument.uri, editor.commands)),
  );
  connection.onCodeAction(({ textDocument, range, context }) => {
    if (context?.only?.includes(CodeActionKind.QuickFix) === false) return [];
    const document = workspace.documents.named(textDocument.uri);
    const diagnostics = document ? checker.findingsIn(document) : [];
    return quickFixes(diagnostics, range, workspace, checker.show);
  });

  connection.onDefinition(
    about((program, { position }) => definition(program, position, workspace)),
  );
  connection.onReferences(
    about((program, { position, context }) =>
      references(program, position, workspace.searchedAfresh(), context.includeDeclaration),
    ),
  );
  connection.onDocumentHighlight(about((program, { position }) => highlights(program, position)));
  connection.onPrepareRename(
    about((program, { position }) => prepareRename(program, position, workspace)),
  );
  connection.onRenameRequest(
    about((program, { position, newName }) =>
      rename(program, position, newName, workspace.searchedAfresh()),
    ),
  );
  connection.onDocumentSymbol(about(({ file }) => documentSymbols(file)));
  connection.onWorkspaceSymbol(({ query }) => workspaceSymbols(query, workspace.searchedAfresh()));
  callHierarchy.onPrepare(
    about((program, { position }) => prepareCallHierarchy(program, position, workspace)),
  );
  callHierarchy.onIncomingCalls(
    about((program, { item }) =>
      incomingCalls(program, item.selectionRange.start, workspace.searchedAfresh()),
    ),
  );
  callHierarchy.onOutgoingCalls(
    about((program, { item }) => outgoingCalls(program, item.selectionRange.start, workspace)),
  );

  connection.onFoldingRanges(about(({ file }) => foldingRanges(file)));
  tokens.on((params) => about(semanticTokens)(params) ?? { data: [] });
  connection.onDocumentLinks(about((program) => includeLinks(program, workspace)));
  connection.onDocumentFormatting(about(({ file }) => formatting(file)));
  connection.onDocumentRangeFormatting(about(({ file }, { range }) => formatting(file, range)));
}
