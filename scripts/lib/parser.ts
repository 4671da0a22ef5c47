import { readFileSync } from 'node:fs';
import peggy from 'peggy';
import { inProject, writeAtomically } from './paths';

const GRAMMAR = 'grammar/spiseq.peggy';
const START_RULES = ['File', 'Statement', 'LoneExpression'];
const PARSER = inProject('server/src/language/generated/parser');

const DECLARATIONS = `export type StartRule = ${START_RULES.map((rule) => `'${rule}'`).join(' | ')};

export function parse(
  text: string,
  options?: { startRule?: StartRule; [option: string]: unknown },
): unknown;
`;

export function generateParser(): void {
  const text = readFileSync(inProject(GRAMMAR), 'utf8');
  try {
    const source = peggy.generate(text, {
      output: 'source',
      format: 'es',
      allowedStartRules: START_RULES,
      grammarSource: GRAMMAR,
    });
    writeAtomically(`${PARSER}.js`, source);
    writeAtomically(`${PARSER}.d.ts`, DECLARATIONS);
  } catch (error) {
    if (!(error instanceof peggy.GrammarError || error instanceof peggy.parser.SyntaxError)) {
      throw error;
    }
    throw new Error(error.format([{ source: GRAMMAR, text }]), { cause: error });
  }
}
