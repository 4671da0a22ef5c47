// Colours each of the user's names by what it is. The TextMate grammar colours the rest.
import type { SemanticTokens, SemanticTokensLegend } from 'vscode-languageserver-types';
import type { Definition } from '../language/semantics/names';
import type { Program } from '../language/program';
import { isDefining, mentionsIn } from './mentions';

const TYPES: Readonly<Record<Definition['kind'], string>> = {
  constant: 'variable',
  variable: 'variable',
  parameter: 'parameter',
  routine: 'function',
  sequence: 'struct',
  label: 'label',
};

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: [...new Set(Object.values(TYPES))],
  tokenModifiers: ['declaration', 'readonly', 'defaultLibrary'],
};

export function semanticTokens(program: Program): SemanticTokens {
  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  for (const mention of mentionsIn(program)) {
    const { name, definition } = mention;
    const at = program.file.positionAt(name.start);
    const modifiers = [
      isDefining(mention),
      definition.kind === 'constant',
      program.sources.libraries.has(definition.file),
    ];
    data.push(
      at.line - previous.line,
      at.character - (at.line === previous.line ? previous.character : 0),
      name.end - name.start,
      LEGEND.tokenTypes.indexOf(TYPES[definition.kind]),
      modifiers.reduce((mask, isSet, bit) => mask | (Number(isSet) << bit), 0),
    );
    previous = at;
  }
  return { data };
}
