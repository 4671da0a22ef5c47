// The outline of a document, and the search through the workspace.
import {
  SymbolKind,
  type DocumentSymbol,
  type SymbolInformation,
} from 'vscode-languageserver-types';
import { LIMITS } from '../language/limits';
import type { SourceFile } from '../language/parse/sourceFile';
import { extentOf, textOf, type Statement } from '../language/parse/syntax';
import type { Span } from '../language/textFile';
import { parametersOf } from './describe';
import { rangeOf, type Project } from './project';

export function documentSymbols(file: SourceFile): DocumentSymbol[] {
  return symbolsIn(file, file.statements.slice(0, LIMITS.outline));
}

function symbolsIn(file: SourceFile, statements: readonly Statement[]): DocumentSymbol[] {
  return statements.flatMap((statement) => symbolOf(file, statement) ?? []);
}

/** The symbols whose names contain the query's letters in order, in any letter case. */
export function workspaceSymbols(query: string, project: Project): SymbolInformation[] {
  return project.sourceFiles().flatMap((file) =>
    symbolsIn(file, file.statements)
      .filter(({ name }) => hasInOrder(name.toLowerCase(), query.toLowerCase()))
      .map(({ name, kind, selectionRange: range }) => ({
        name,
        kind,
        location: { uri: project.uriOf(file.path), range },
      })),
  );
}

export function symbolOf(file: SourceFile, statement: Statement): DocumentSymbol | undefined {
  const symbol = (span: Span, name: string, kind: SymbolKind, detail = ''): DocumentSymbol => ({
    // Editors refuse a blank name, which a header that is being typed has.
    name: name.trim() || '…',
    kind,
    detail,
    range: rangeOf(file.place(extentOf(statement))),
    selectionRange: rangeOf(file.place(span)),
  });
  switch (statement.kind) {
    case 'constant': {
      const { name, value } = statement;
      const detail = value.kind === 'broken' ? '' : file.textAt(value).slice(0, 80);
      return symbol(name, name.text, SymbolKind.Constant, detail);
    }
    case 'label':
      return symbol(statement.name, statement.name.text, SymbolKind.Key);
    case 'test':
      return symbol(statement.title, textOf(statement.title), SymbolKind.Event, 'test');
    case 'routine':
    case 'sequence': {
      const { kind, name, body } = statement;
      const icon = kind === 'routine' ? SymbolKind.Function : SymbolKind.Struct;
      return {
        ...symbol(name, name.text, icon, parametersOf(file, statement).join(', ')),
        children: symbolsIn(file, body),
      };
    }
    default:
      return undefined;
  }
}

function hasInOrder(text: string, letters: string): boolean {
  let from = 0;
  for (const letter of letters) {
    from = text.indexOf(letter, from) + 1;
    if (from === 0) return false;
  }
  return true;
}
