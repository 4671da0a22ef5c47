import { COUNTER } from '../../../hardware/registers';
import { isPaced, segmentOf, shiftOf } from '../../../hardware/shift';
import type { Assembly } from '../assembly';
import type { SourceEdit } from '../../diagnostic';
import { lineAbove } from '../../edits';
import { firstMatch, type Flow } from '../flow';
import { missingPaces } from '../pacing';
import type { Directive } from '../../parse/syntax';
import { maskOf, type Rule } from './rule';

const PACING = 'reload, force, tx, rx';
const PACING_MASK = maskOf(COUNTER.n2Reload, COUNTER.n2Force, COUNTER.n2Tx, COUNTER.n2Rx);

/** Hardware has overrun RDR when one transaction received several words without pacing. */
export const unpacedReceive: Rule = {
  code: 'unpaced-receive',
  *check(flow) {
    if (!flow.target.needsPacing || isPaced(flow.counter)) return;
    // A sequence that polls must not be paced. See `paced-match`.
    if (firstMatch(flow) !== undefined) return;
    for (const index of secondReceives(flow)) {
      const message =
        'The host must read more than one word from this transaction, and without pacing the chip ' +
        `can overrun RDR and lose data. Add \`.n2 ${PACING}\`, and \`pace\` after the command is sent.`;
      const registerMessage =
        'The driver must read more than one word from this transaction, and without pacing the chip can overrun RDR and lose data. ' +
        `Set N2 reload, N2 force, N2 tx and N2 rx (counter mask ${PACING_MASK}), and write one dummy word to TDR after the command has been taken from it.`;
      yield { index, message, registerMessage };
    }
  },
  fix(assembly, index, { bytes, counter, ecc, target }) {
    const n2s = bytes.filter((byte) => segmentOf(byte) === 'n2');
    const allReceive = n2s.every((byte) => shiftOf(byte, counter, ecc).receives);
    if (target.secure || !allReceive || segmentOf(bytes[index]!) !== 'n2') return undefined;
    const directive = pacingDirective(assembly);
    if (!directive) return undefined;
    const { edits, isComplete } = missingPaces(assembly.sequence);
    const rest = isComplete ? ' and `pace`' : ' (each host must then `pace`)';
    return { title: `Add \`.n2 ${PACING}\`${rest}`, edits: [...directive, ...edits] };
  },
};

/** On each path with several words for the host to read, the opcode that receives the second. */
export function secondReceives({ finishes }: Flow): number[] {
  return finishes.flatMap(({ forHost }) => forHost[1] ?? []);
}

function pacingDirective({ sequence: { file, node } }: Assembly): SourceEdit[] | undefined {
  const directives = node.body.filter((line): line is Directive => line.kind === 'directive');
  if (directives.some(({ keyword }) => keyword.text === '.counter')) return undefined;
  const [own, ...others] = directives.filter(({ keyword }) => keyword.text === '.n2');
  if (others.length > 0) return undefined;
  const firstOpcode = node.body.find(({ kind }) => kind === 'opcode')!;
  if (!own) return [lineAbove(file, firstOpcode, `.n2 ${PACING}`)];
  const bits = own.options.filter(({ name }) => name.text.toLowerCase() === 'bits');
  const options = [...bits.map((option) => file.textAt(option)), PACING];
  return [{ ...file.place(own), text: `.n2 ${options.join(', ')}` }];
}
