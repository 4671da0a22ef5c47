// An editor offers a language's snippets at every word, where Enter would accept them. The extension
// turns that off, and they are offered here, only where a statement starts.
import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
} from 'vscode-languageserver-types';
import SNIPPETS from '../../../../syntaxes/snippets.json';
import { keywordNamed, type Section } from '../../language/vocabulary';
import { markdown, source } from '../markdown';

/** What accepting every default leaves in the editor. */
export function expanded(body: readonly string[]): string {
  return body.join('\n').replace(/\$\{\d+:([^}]*)\}|\$\d+/g, '$1');
}

export function snippetItems(section: Section, rank: number): CompletionItem[] {
  return Object.values(SNIPPETS)
    .filter(({ body }) => keywordNamed(body[0]!.split(' ')[0]!)?.section === section)
    .map(({ prefix, description, body }) => ({
      label: `${prefix} …`,
      filterText: prefix,
      // The setting that turns the editor's snippets off would also hide items of kind `Snippet`.
      kind: CompletionItemKind.Module,
      documentation: markdown(description, source(expanded(body))),
      sortText: `${rank}${prefix}`,
      insertText: body.join('\n'),
      insertTextFormat: InsertTextFormat.Snippet,
    }));
}
