import { CODEWORD_BYTES } from '../../../hardware/ecc';
import { counted } from '../../../hardware/notation';
import { CLOCK, ECC_MODES, type EccMode } from '../../../hardware/registers';
import type { Assembly } from '../assembly';
import type { Fix } from '../../diagnostic';
import { lineAbove } from '../../edits';
import { fieldWithMask, type Rule } from './rule';

/** ECC checking applies to every receive, so an id or a status byte fails it. */
export const eccLength: Rule = {
  code: 'ecc-length',
  *check({ visits, ecc }) {
    for (const { index, delivers } of visits) {
      if (ecc !== 'check' || delivers === 0 || delivers === CODEWORD_BYTES) continue;
      const problem =
        `ECC checking needs 8 bytes and a check byte, but this receives ${counted(delivers, 'byte')}, ` +
        'so the controller reports an uncorrectable error.';
      yield {
        index,
        message: `${problem} Receive 9, or write \`.ecc off\`.`,
        registerMessage: `${problem} Receive 9, or turn checking off: ${eccModeAdvice('off')}.`,
      };
    }
  },
  fix: (assembly) => setEcc(assembly, 'off'),
};

/** How a driver chooses an ECC mode, as the end of a sentence. */
export function eccModeAdvice(mode: EccMode): string {
  return `set ${fieldWithMask('clock', CLOCK.eccMode)} to ${ECC_MODES.indexOf(mode)}`;
}

export function setEcc({ sequence: { file, node } }: Assembly, mode: EccMode): Fix {
  const text = `.ecc ${mode}`;
  const directive = node.body.find(
    (line) => line.kind === 'directive' && line.keyword.text === '.ecc',
  );
  const first = node.body.find((line) => line.kind !== 'label')!;
  const edit = directive ? { ...file.place(directive), text } : lineAbove(file, first, text);
  return { title: mode === 'off' ? 'Turn ECC off' : `Set \`${text}\``, edits: [edit] };
}
