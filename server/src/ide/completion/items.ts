import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
} from 'vscode-languageserver-types';
import { NS_PER_UNIT } from '../../hardware/notation';
import { REGISTERS } from '../../hardware/registers';
import { isCode, SEVERITIES, type DiagnosticCode } from '../../language/codes';
import { LIBRARIES } from '../../language/files';
import { FUNCTIONS, usageOf } from '../../language/semantics/functions';
import type { Definition } from '../../language/semantics/names';
import type { Program } from '../../language/program';
import { contains } from '../../language/parse/syntax';
import { FLAG_OPTIONS, keywordNamed, keywordsAt, type WordTable } from '../../language/vocabulary';
import { EditorCommand } from '../../protocol/editor';
import type { Cursor } from '../cursor';
import { detailOf, documentationOf, signatureOf } from '../describe';
import { markdown } from '../markdown';
import { isGlobal } from '../mentions';
import { snippetItems } from './snippets';

const KINDS: Readonly<Record<Definition['kind'], CompletionItemKind>> = {
  constant: CompletionItemKind.Constant,
  sequence: CompletionItemKind.Struct,
  routine: CompletionItemKind.Function,
  parameter: CompletionItemKind.Variable,
  variable: CompletionItemKind.Variable,
  label: CompletionItemKind.Reference,
};

export interface CompletionCapabilities {
  /** The editor understands snippets, which put the cursor between a call's brackets. */
  readonly snippets?: boolean;
  readonly commands?: readonly string[];
}

/** What is nearer to the user's own code is listed first. */
const Rank = { near: 0, own: 1, builtIn: 2, library: 3 } as const;

/** The entries that depend on the program, and on where the cursor is. */
export class Items {
  constructor(
    private readonly program: Program,
    private readonly cursor: Cursor,
    private readonly editor: CompletionCapabilities,
  ) {}

  statements(): CompletionItem[] {
    const { section } = this.cursor;
    const keywords = [
      ...keywordsAt(section),
      ...(section === 'file' ? [] : [keywordNamed('end')!]),
    ];
    const items = keywords.map(({ word, usage, summary }) => ({
      label: word,
      kind: CompletionItemKind.Keyword,
      detail: usage,
      documentation: markdown(summary),
      // The `~` sorts a keyword after the snippets that start with it.
      sortText: `${word.startsWith('.') ? Rank.own : Rank.near}${word}~`,
    }));
    const snippets = this.editor.snippets ? snippetItems(section, Rank.near) : [];
    if (section !== 'host') return [...snippets, ...items];
    const names = this.named('routine', 'variable', 'parameter');
    return [...snippets, ...items, ...names, ...this.functions()];
  }

  values(): CompletionItem[] {
    const routines = this.cursor.section === 'host' ? this.named('routine') : [];
    const names = this.named('constant', 'parameter', 'variable', 'label');
    return [...names, ...routines, ...this.functions()];
  }

  named(...kinds: Definition['kind'][]): CompletionItem[] {
    const { names, file } = this.program;
    const { scope, offset } = this.cursor;
    const line = file.lineAt(offset);
    const isBeingDefined = ({ kind, name }: Definition): boolean =>
      kind === 'constant' || kind === 'variable'
        ? contains(line, name.start)
        : contains(name, offset);
    const visible = [...names.globalsSeenFrom(file), ...(scope ? names.localsOf(scope) : [])]
      .filter(({ kind }) => kinds.includes(kind))
      .filter((other) => other !== this.program.main)
      .filter((other) => other.file !== file || !isBeingDefined(other));
    const unhidden = new Map(visible.map((definition) => [definition.name.text, definition]));
    return Array.from(unhidden.values(), (definition) => this.itemFor(definition));
  }

  options(table: WordTable): CompletionItem[] {
    return wordItems(table, CompletionItemKind.Property).map((item) =>
      FLAG_OPTIONS.includes(item.label) ? item : { ...item, insertText: `${item.label} = ` },
    );
  }

  private functions(): CompletionItem[] {
    const { names, file } = this.program;
    const usable = FUNCTIONS.filter(
      ({ kind }) => kind !== 'host' || this.cursor.section === 'host',
    ).filter(({ name }) => names.global(name, file)?.kind !== 'routine');
    return usable.map((builtIn) => ({
      label: builtIn.name,
      kind: CompletionItemKind.Function,
      detail: usageOf(builtIn),
      documentation: markdown(builtIn.summary),
      sortText: `${Rank.builtIn}${builtIn.name}`,
      ...this.call(builtIn.name, builtIn.parameters.length),
    }));
  }

  private itemFor(definition: Definition): CompletionItem {
    const { program } = this;
    const { kind, name, file } = definition;
    const globalRank = program.sources.libraries.has(file) ? Rank.library : Rank.own;
    const hasHeader = kind === 'routine' || kind === 'sequence';
    const documentation = documentationOf(program, definition);
    return {
      label: name.text,
      kind: KINDS[kind],
      detail: hasHeader ? signatureOf(definition) : detailOf(program, definition),
      documentation: documentation ? markdown(documentation) : undefined,
      sortText: `${isGlobal(definition) ? globalRank : Rank.near}${name.text}`,
      ...(kind === 'routine' && this.call(name.text, definition.node.parameters.length)),
    };
  }

  private call(name: string, parameters: number): Partial<CompletionItem> {
    if (this.program.file.text[this.cursor.offset] === '(') return {};
    if (parameters === 0) return { insertText: `${name}()` };
    const { snippets, commands } = this.editor;
    if (!snippets) return {};
    const command = EditorCommand.parameterHints;
    return {
      insertText: `${name}($1)`,
      insertTextFormat: InsertTextFormat.Snippet,
      command: commands?.includes(command) ? { title: 'Show the parameters', command } : undefined,
    };
  }
}

/** An item for each word, in the table's order. */
export function wordItems(
  table: WordTable,
  kind: CompletionItemKind = CompletionItemKind.EnumMember,
): CompletionItem[] {
  return Object.entries(table).map(([label, meaning], index) => ({
    label,
    kind,
    documentation: markdown(meaning),
    sortText: String(index).padStart(2, '0'),
  }));
}

export function registers(): CompletionItem[] {
  const summaries = REGISTERS.map(({ name, summary }) => [name, summary] as const);
  return wordItems(Object.fromEntries(summaries), CompletionItemKind.Field);
}

export function libraries(): CompletionItem[] {
  const bracketed = Object.entries(LIBRARIES).map(([name, about]) => [`<${name}>`, about] as const);
  return wordItems(Object.fromEntries(bracketed), CompletionItemKind.Module);
}

export function units(): CompletionItem[] {
  return Object.keys(NS_PER_UNIT).map((label) => ({ label, kind: CompletionItemKind.Unit }));
}

export function codeItems(fits: (code: DiagnosticCode) => boolean): CompletionItem[] {
  return Object.keys(SEVERITIES)
    .filter(isCode)
    .filter(fits)
    .map((code) => ({ label: code, kind: CompletionItemKind.Value, detail: SEVERITIES[code] }));
}
