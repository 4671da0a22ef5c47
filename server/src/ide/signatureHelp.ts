// Shows the parameters of the call that the cursor is in, or else of the line's statement.
import type { Position, SignatureHelp, SignatureInformation } from 'vscode-languageserver-types';
import { functionNamed } from '../language/semantics/functions';
import type { Program } from '../language/program';
import type { Keyword } from '../language/vocabulary';
import { cursorAt, keywordOf, openLists, type Token } from './cursor';
import { documentationOf, parametersOf } from './describe';
import { markdown } from './markdown';

/** The statements whose values have a fixed order, and are more than one. */
const POSITIONAL = ['write', 'poke', 'putcfam', 'expect'];

export function signatureHelp(program: Program, position: Position): SignatureHelp | undefined {
  const cursor = cursorAt(program.file, program.file.offsetAt(position));
  const keyword = keywordOf(cursor);
  const isHeader = keyword?.word === 'routine' || keyword?.word === 'sequence';
  if (cursor.tokens.at(-1)?.kind === 'comment') return undefined;

  const lists = openLists(cursor);
  const call = lists.findLast(({ callee }) => callee);
  const signature = call?.callee
    ? ofCall(program, call.callee, isHeader)
    : keyword && ofStatement(keyword);
  const activeParameter = (call ?? lists[0]!).item;
  return signature && { signatures: [signature], activeSignature: 0, activeParameter };
}

function ofCall(
  program: Program,
  callee: Token,
  isHeader: boolean,
): SignatureInformation | undefined {
  const builtIn = functionNamed(callee.text);
  const own = program.names.global(callee.text.normalize(), program.file);
  if (own && own.kind !== 'constant' && !isHeader) {
    const parameters = parametersOf(own.file, own.node);
    return signatureOf(`${own.name.text}(`, parameters, ')', documentationOf(program, own));
  }
  const names = builtIn?.parameters.map(({ name }) => name) ?? [];
  return builtIn && signatureOf(`${builtIn.name}(`, names, ')', builtIn.summary);
}

function ofStatement({ word, usage, summary }: Keyword): SignatureInformation | undefined {
  if (!POSITIONAL.includes(word)) return undefined;
  return signatureOf(`${word} `, usage.slice(word.length + 1).split(', '), '', summary);
}

function signatureOf(
  opening: string,
  parameters: readonly string[],
  closing: string,
  documentation: string,
): SignatureInformation {
  let start = opening.length;
  return {
    label: opening + parameters.join(', ') + closing,
    documentation: documentation ? markdown(documentation) : undefined,
    parameters: parameters.map(({ length }) => {
      const label: [number, number] = [start, start + length];
      start += length + ', '.length;
      return { label };
    }),
  };
}
