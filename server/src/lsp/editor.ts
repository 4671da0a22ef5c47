// ide/ answers in the richest form. This simplifies each answer to what the editor says it can show.
import {
  CompletionItemKind,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionList,
  type DocumentSymbol,
  type Hover,
  type MarkupContent,
  type SignatureHelp,
  type SymbolInformation,
} from 'vscode-languageserver';
import { plainText, type CompletionCapabilities } from '../ide';

/** The server's command that applies a quick fix, for an editor that takes fixes only as commands. */
export const APPLY_FIX = 'spiseq.applyFix';

/** Kinds from the protocol's first version, for an editor that does not know the later ones. */
const OLDER_SYMBOL_KINDS: Partial<Record<SymbolKind, SymbolKind>> = {
  [SymbolKind.Struct]: SymbolKind.Class,
  [SymbolKind.Event]: SymbolKind.Method,
  [SymbolKind.Key]: SymbolKind.Field,
};
const OLDER_ITEM_KINDS: Partial<Record<CompletionItemKind, CompletionItemKind>> = {
  [CompletionItemKind.Constant]: CompletionItemKind.Value,
  [CompletionItemKind.Struct]: CompletionItemKind.Class,
  [CompletionItemKind.EnumMember]: CompletionItemKind.Enum,
  [CompletionItemKind.Folder]: CompletionItemKind.File,
};

type Documentation = string | MarkupContent | undefined;

export class Editor implements CompletionCapabilities {
  readonly snippets: boolean;
  readonly takesCodeActions: boolean;
  readonly preparesRenames: boolean;
  private readonly text: NonNullable<ClientCapabilities['textDocument']>;

  constructor(
    private readonly capabilities: ClientCapabilities,
    /** The commands that it can run for a code lens or a completion. */
    readonly commands: readonly string[],
  ) {
    this.text = capabilities.textDocument ?? {};
    this.snippets = this.text.completion?.completionItem?.snippetSupport === true;
    this.takesCodeActions = Boolean(this.text.codeAction?.codeActionLiteralSupport);
    this.preparesRenames = this.text.rename?.prepareSupport === true;
  }

  hover(hover: Hover | undefined): Hover | undefined {
    if (!hover || prefersMarkdown(this.text.hover?.contentFormat)) return hover;
    const value = plainText((hover.contents as MarkupContent).value);
    return { ...hover, contents: { kind: MarkupKind.PlainText, value } };
  }

  completion(list: CompletionList): CompletionList {
    const { completionItem, completionItemKind } = this.text.completion ?? {};
    const items = list.items.map((item) => ({
      ...item,
      kind: completionItemKind?.valueSet ? item.kind : (OLDER_ITEM_KINDS[item.kind!] ?? item.kind),
      documentation: inFormat(item.documentation, completionItem?.documentationFormat),
    }));
    return { ...list, items };
  }

  signatureHelp(help: SignatureHelp | undefined): SignatureHelp | undefined {
    const { documentationFormat, parameterInformation } =
      this.text.signatureHelp?.signatureInformation ?? {};
    const signatures = help?.signatures.map(({ label, documentation, parameters }) => ({
      label,
      documentation: inFormat(documentation, documentationFormat),
      parameters: parameterInformation?.labelOffsetSupport
        ? parameters
        : parameters?.map((one) => ({ label: label.slice(...(one.label as [number, number])) })),
    }));
    return signatures && { ...help, signatures };
  }

  documentSymbols(symbols: DocumentSymbol[], uri: string): DocumentSymbol[] | SymbolInformation[] {
    const { hierarchicalDocumentSymbolSupport, symbolKind } = this.text.documentSymbol ?? {};
    const known = (symbol: DocumentSymbol): DocumentSymbol => ({
      ...withKnownKind(symbol, symbolKind?.valueSet),
      children: symbol.children?.map(known),
    });
    const flat = (all: DocumentSymbol[], containerName?: string): SymbolInformation[] =>
      all.flatMap(({ name, kind, range, children = [] }) => [
        { name, kind, location: { uri, range }, containerName },
        ...flat(children, name),
      ]);
    return hierarchicalDocumentSymbolSupport ? symbols.map(known) : flat(symbols.map(known));
  }

  workspaceSymbols(symbols: SymbolInformation[]): SymbolInformation[] {
    const kinds = this.capabilities.workspace?.symbol?.symbolKind?.valueSet;
    return symbols.map((symbol) => withKnownKind(symbol, kinds));
  }

  quickFixes(actions: CodeAction[]): CodeAction[] | Command[] {
    if (this.takesCodeActions) return actions;
    // The command works by asking the editor to apply the edit.
    if (!this.capabilities.workspace?.applyEdit) return [];
    return actions.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [edit] }));
  }
}

/** An editor lists its formats with the one that it prefers first. */
function prefersMarkdown(formats: readonly MarkupKind[] | undefined): boolean {
  return formats?.[0] === MarkupKind.Markdown;
}

function inFormat(documentation: Documentation, formats?: readonly MarkupKind[]): Documentation {
  const isKept = typeof documentation !== 'object' || prefersMarkdown(formats);
  return isKept ? documentation : plainText(documentation.value);
}

/** An editor that lists its kinds has promised to cope with any other too. */
function withKnownKind<T extends { kind: SymbolKind }>(
  symbol: T,
  kinds?: readonly SymbolKind[],
): T {
  return kinds ? symbol : { ...symbol, kind: OLDER_SYMBOL_KINDS[symbol.kind] ?? symbol.kind };
}
