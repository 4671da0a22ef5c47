import type { MarkupContent } from 'vscode-languageserver-types';

/** Joins paragraphs, and leaves out those that are absent or empty. */
export function markdown(...paragraphs: (string | undefined)[]): MarkupContent {
  return { kind: 'markdown', value: paragraphs.filter(Boolean).join('\n\n') };
}

/** One line of source, in the editor's colours. */
export function source(line: string): string {
  return `\`\`\`spiseq\n${line}\n\`\`\``;
}

/** Escapes text so that Markdown shows it exactly as it is written. */
export function verbatim(text: string): string {
  return text
    .replace(/[!-/:-@[-`{-~]/g, '\\$&')
    .replace(/^[ \t]+/gm, (indent) => '\u00A0'.repeat(indent.length))
    .replaceAll('\n', '  \n');
}

/** The same words for an editor that cannot show Markdown. */
export function plainText(value: string): string {
  const markup = /^```.*\n([^]*?)\n```$|\\([!-~])|`([^`]*)`|\*\*|^\| :--.*\n|^\| | \|$| +$/gm;
  return value.replace(markup, '$1$2$3').replaceAll('\u00A0', ' ');
}

export function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heads, heads.map(() => ':--'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}
