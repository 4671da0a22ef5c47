import { isPaced, segmentOf, shiftOf } from '../../hardware/shift';
import type { Assembly } from '../assembly';
import type { Edit } from '../diagnostic';
import { lineAbove, lineBelow } from '../edits';
import type { Flow } from '../flow';
import type { Directive, Statement } from '../syntax';
import { flatten } from '../walk';
import type { Rule } from './rule';

const PACING = 'reload, force, tx, rx';

/** Hardware has overrun RDR when one transaction received several words without pacing. */
export const unpacedReceive: Rule = {
  code: 'unpaced-receive',
  *check(flow) {
    if (!flow.target.needsPacing || isPaced(flow.counter)) return;
    for (const index of secondReceives(flow)) {
      const message =
        'The host must read more than one word from this transaction, and without pacing the chip ' +
        `can overrun RDR and lose data. Add \`.n2 ${PACING}\`, and \`pace\` after the command is sent.`;
      yield { index, message };
    }
  },
  fix(assembly, index, { bytes, counter, ecc, target }) {
    const n2s = bytes.filter((byte) => segmentOf(byte) === 'n2');
    const allReceive = n2s.every((byte) => shiftOf(byte, counter, ecc).receives);
    if (target.secure || !allReceive || segmentOf(bytes[index]!) !== 'n2') return undefined;
    const directive = pacingDirective(assembly);
    const title = `Add \`.n2 ${PACING}\` and \`pace\``;
    return directive && { title, edits: [...directive, ...paceAfterEachSend(assembly)] };
  },
};

/** On each path with several words for the host to read, the opcode that receives the second. */
export function secondReceives({ finishes }: Flow): number[] {
  return finishes.flatMap(({ forHost }) => forHost[1] ?? []);
}

function pacingDirective({ sequence: { file, node } }: Assembly): Edit[] | undefined {
  const directives = node.body.filter((line): line is Directive => line.kind === 'directive');
  if (directives.some(({ keyword }) => keyword.text === '.counter')) return undefined;
  const [own, ...others] = directives.filter(({ keyword }) => keyword.text === '.n2');
  if (others.length > 0) return undefined;
  if (!own)
    return [
      lineAbove(
        file,
        node.body.find(({ kind }) => kind === 'opcode')!,
        `.n2 ${PACING}`,
      ),
    ];
  const bits = own.options.filter(({ name }) => name.text.toLowerCase() === 'bits');
  const options = [...bits.map((option) => file.textAt(option)), PACING];
  return [{ ...file.place(own), text: `.n2 ${options.join(', ')}` }];
}

/** After each run of `send`s between a `load` of this sequence and the next `load`. */
function paceAfterEachSend({ sequence }: Assembly): Edit[] {
  const edits = new Map<Statement, Edit>();
  for (const { file, name, within } of sequence.references) {
    let loaded = false;
    const statements = flatten(within?.body ?? []);
    for (const [position, statement] of statements.entries()) {
      if (statement.kind === 'load') loaded = statement.name === name;
      const next = statements[position + 1]?.kind;
      if (loaded && statement.kind === 'send' && next !== 'send' && next !== 'pace') {
        edits.set(statement, lineBelow(file, statement, 'pace'));
      }
    }
  }
  return [...edits.values()];
}
