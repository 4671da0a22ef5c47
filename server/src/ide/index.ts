// Everything that the language service can do. It does no I/O, and knows no connection: lsp/ gives
// it a `Program` and a `Project`, and sends on what it answers.
export { codeLenses, inlayHints } from './annotations';
export { backgroundRun } from './backgroundRun';
export { incomingCalls, outgoingCalls, prepareCallHierarchy } from './callHierarchy';
export { carryOver } from './carryOver';
export { completion } from './completion';
export type { CompletionCapabilities } from './completion/items';
export { diagnosticsOf, shownDiagnostic } from './diagnostics';
export { pathEdits, type FileMoves } from './fileRenames';
export { hover } from './hover';
export { foldingRanges, formatting } from './layout';
export { plainText } from './markdown';
export { definition, highlights, includeLinks, references } from './navigation';
export { EXTENSION, type FolderEntry, type Project } from './project';
export { quickFixes } from './quickFixes';
export { prepareRename, rename, RenameRefused } from './rename';
export { LEGEND, semanticTokens } from './semanticTokens';
export { signatureHelp } from './signatureHelp';
export { documentSymbols, workspaceSymbols } from './symbols';
