import { hexWord } from '../../../hardware/notation';
import { COUNTER, type Field } from '../../../hardware/registers';
import { isPaced } from '../../../hardware/shift';
import { fieldOf, withField, type Word } from '../../../hardware/word';
import type { SourceEdit } from '../../diagnostic';
import { removal } from '../../edits';
import type { Assembly } from '../assembly';
import { firstMatch } from '../flow';
import { afterEachCommand } from '../pacing';
import { maskOf, type Rule } from './rule';

/** Odyssey's firmware, which polls a TPM with `bne_rdr`, says that N2 reload disturbs that loop. */
export const pacedMatch: Rule = {
  code: 'paced-match',
  *check(flow) {
    const index = firstMatch(flow);
    if (index === undefined || !isPaced(flow.counter)) return;
    const problem =
      'N2 reload is set, and firmware has found that it disturbs a polling loop such as this one. ' +
      'A sequence that polls needs no pacing.';
    const fields = pacingFields(flow.counter);
    const names = fields.map(({ name }) => name).join(' and ');
    yield {
      index,
      message: `${problem} Turn off ${names}, and remove the host's \`pace\`.`,
      registerMessage: `${problem} Clear ${names} (counter mask ${maskOf(...fields)}), and write no dummy word to TDR.`,
    };
  },
  fix(assembly, index, { counter, finishes }) {
    const unpaced = withoutPacing(assembly, counter);
    if (!unpaced) return undefined;
    const { statements, isComplete } = afterEachCommand(assembly.sequence);
    const hostReads = finishes.some(({ forHost }) => forHost.length > 0);
    // A host that read RDR during the loop would take a word that is meant for `bne_rdr`.
    const paces = [...statements]
      .filter(([{ kind }]) => kind === 'pace')
      .map(([pace, file]) =>
        hostReads ? { ...file.place(pace), text: `wait index ${index + 1}` } : removal(file, pace),
      );
    const rest = isComplete ? '' : ' (each host must then drop its `pace`)';
    return { title: `Remove the pacing${rest}`, edits: [...unpaced, ...paces] };
  },
};

/** An N2 shift that receives has `tx` set only so that it takes the dummy word. */
function pacingFields(counter: Word): Field[] {
  const takesDummy = fieldOf(counter, COUNTER.n2Tx) === 1 && fieldOf(counter, COUNTER.n2Rx) === 1;
  return takesDummy ? [COUNTER.n2Reload, COUNTER.n2Tx] : [COUNTER.n2Reload];
}

/** There is no edit for a `.counter` whose value is computed. */
function withoutPacing({ sequence, settings }: Assembly, counter: Word): SourceEdit[] | undefined {
  const { file, node } = sequence;
  const fields = pacingFields(counter);
  const dropped = settings.filter(({ field }) => fields.includes(field));
  if (dropped.length > 0) {
    return [...new Set(dropped.map(({ directive }) => directive))].map((directive) => {
      const kept = directive.options.filter((one) => !dropped.some(({ span }) => span === one));
      const text = `.n2 ${kept.map((option) => file.textAt(option)).join(', ')}`;
      return kept.length > 0 ? { ...file.place(directive), text } : removal(file, directive);
    });
  }
  const whole = node.body
    .filter((line) => line.kind === 'directive')
    .find(({ keyword }) => keyword.text === '.counter')?.value;
  if (whole?.kind !== 'integer') return undefined;
  const cleared = fields.reduce((word, field) => withField(word, field, 0), counter);
  return [{ ...file.place(whole), text: hexWord(cleared) }];
}
