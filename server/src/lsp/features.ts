// Each request, and the function in ide/ that answers it.
import {
  CodeActionKind,
  CompletionTriggerKind,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  WorkspaceEdit,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver';
import * as ide from '../ide';
import type { Program } from '../language/program';
import type { Checker } from './checker';
import { APPLY_FIX, type Editor } from './editor';
import type { Workspace } from './workspace';

export function capabilitiesFor(editor: Editor): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    completionProvider: { triggerCharacters: [' ', '.', '"', '<', '/', '('] },
    signatureHelpProvider: { triggerCharacters: ['(', ','] },
    hoverProvider: true,
    inlayHintProvider: true,
    codeLensProvider: { resolveProvider: false },
    codeActionProvider: editor.takesCodeActions
      ? { codeActionKinds: [CodeActionKind.QuickFix] }
      : true,
    executeCommandProvider: editor.takesCodeActions ? undefined : { commands: [APPLY_FIX] },
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: editor.preparesRenames ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    callHierarchyProvider: true,
    foldingRangeProvider: true,
    semanticTokensProvider: { legend: ide.LEGEND, full: true },
    documentLinkProvider: { resolveProvider: false },
    documentFormattingProvider: true,
    documentRangeFormattingProvider: true,
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**' } }] } },
    },
  };
}

type About = { textDocument: TextDocumentIdentifier } | { item: { uri: string } };

export function answerRequests(
  connection: Connection,
  workspace: Workspace,
  checker: Checker,
  editor: Editor,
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
        if (!(error instanceof ide.RenameRefused)) throw error;
        throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
      }
    };
  }
  const { callHierarchy, inlayHint, semanticTokens: tokens } = connection.languages;

  connection.onCompletion(
    about((program, { position, context }) => {
      const isAutomatic = context?.triggerKind === CompletionTriggerKind.TriggerCharacter;
      const { snippets, commands } = editor;
      return editor.completion(
        ide.completion(program, position, workspace, { snippets, commands, isAutomatic }),
      );
    }),
  );
  connection.onSignatureHelp(
    about((program, { position }) => editor.signatureHelp(ide.signatureHelp(program, position))),
  );
  connection.onHover(about((program, { position }) => editor.hover(ide.hover(program, position))));
  inlayHint.on(about((program, { range }) => ide.inlayHints(program, range)));
  connection.onCodeLens(
    about((program, { textDocument }) =>
      ide.codeLenses(program, textDocument.uri, editor.commands),
    ),
  );
  connection.onCodeAction(({ textDocument, range, context }) => {
    if (context?.only?.includes(CodeActionKind.QuickFix) === false) return [];
    const document = workspace.documents.named(textDocument.uri);
    const diagnostics = document ? checker.findingsIn(document) : [];
    return editor.quickFixes(ide.quickFixes(diagnostics, range, workspace, checker.show));
  });
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command !== APPLY_FIX || !WorkspaceEdit.is(edit)) {
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `The only command is ${APPLY_FIX}, which takes an edit.`,
      );
    }
    await connection.workspace.applyEdit(edit);
  });

  connection.onDefinition(
    about((program, { position }) => ide.definition(program, position, workspace)),
  );
  connection.onReferences(
    about((program, { position, context }) =>
      ide.references(program, position, workspace.searchedAfresh(), context.includeDeclaration),
    ),
  );
  connection.onDocumentHighlight(
    about((program, { position }) => ide.highlights(program, position)),
  );
  connection.onPrepareRename(
    about((program, { position }) => ide.prepareRename(program, position, workspace)),
  );
  connection.onRenameRequest(
    about((program, { position, newName }) =>
      ide.rename(program, position, newName, workspace.searchedAfresh()),
    ),
  );
  connection.workspace.onWillRenameFiles(({ files }) => {
    const edit = ide.pathEdits(workspace.searchedAfresh(), workspace.movesFor(files));
    return Object.keys(edit.changes ?? {}).length > 0 ? edit : null;
  });
  connection.onDocumentSymbol(
    about(({ file }, { textDocument }) =>
      editor.documentSymbols(ide.documentSymbols(file), textDocument.uri),
    ),
  );
  connection.onWorkspaceSymbol(({ query }) =>
    editor.workspaceSymbols(ide.workspaceSymbols(query, workspace.searchedAfresh())),
  );
  callHierarchy.onPrepare(
    about((program, { position }) => ide.prepareCallHierarchy(program, position, workspace)),
  );
  callHierarchy.onIncomingCalls(
    about((program, { item }) =>
      ide.incomingCalls(program, item.selectionRange.start, workspace.searchedAfresh()),
    ),
  );
  callHierarchy.onOutgoingCalls(
    about((program, { item }) => ide.outgoingCalls(program, item.selectionRange.start, workspace)),
  );

  connection.onFoldingRanges(about(({ file }) => ide.foldingRanges(file)));
  tokens.on((params) => about(ide.semanticTokens)(params) ?? { data: [] });
  connection.onDocumentLinks(about((program) => ide.includeLinks(program, workspace)));
  connection.onDocumentFormatting(about(({ file }) => ide.formatting(file)));
  connection.onDocumentRangeFormatting(about(({ file }, { range }) => ide.formatting(file, range)));
}
