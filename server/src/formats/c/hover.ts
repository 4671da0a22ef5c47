// What the editor says about a sequence in C source.
import { hexWord } from '../../hardware/notation';
import { DESELECT, opcodesOf } from '../../hardware/opcodes';
import { SLOT_COUNT } from '../../hardware/registers';
import { SEVERITIES } from '../../language/codes';
import { disassemble } from '../../language/sequences/disassembler';
import { certainFindings } from '../rawFindings';
import type { SequenceInC } from './sequences';
import type { CSource } from './source';

/** Markdown, in which `$(warning)` is one of the editor's icons. It holds none of the user's text. */
export function describeSequence(source: CSource, sequence: SequenceInC, firstLine = 0): string {
  const { seq, isTemplate, counter } = sequence;
  const paragraphs = [
    isTemplate
      ? '**SPI sequence**, as a template. The code fills in the rest, so it is not checked here.'
      : `**SPI sequence** \`${hexWord(seq)}\``,
    `\`\`\`spiseq\n${listing(sequence).join('\n')}\n\`\`\``,
  ];
  if (counter) {
    const line = firstLine + source.text.slice(0, counter.span.start).split('\n').length;
    paragraphs.push(
      counter.isPartial
        ? `The code computes the counter on line ${line}. Only its constant bits are shown.`
        : `The counter is \`${hexWord(counter.value)}\`, from line ${line}.`,
    );
  }
  const known = { seq, counter: counter?.isPartial ? undefined : counter?.value };
  for (const { rule, registerMessage } of isTemplate ? [] : certainFindings(known)) {
    paragraphs.push(`$(${SEVERITIES[rule.code]}) ${registerMessage} _(${rule.code})_`);
  }
  return paragraphs.join('\n\n');
}

/** The disassembly, without its first and last lines, and with the code's parts marked. */
function listing({ seq, isTemplate, filledSlots, counter }: SequenceInC): string[] {
  const { source, slotLines } = disassemble({ seq, counter: counter?.value });
  const lines = source.split('\n').slice(0, -2);
  const opcodes = opcodesOf(seq);
  const width = Math.max(...lines.slice(1).map(({ length }) => length));
  for (const [slot, number] of slotLines.entries()) {
    if (!isTemplate || number === lines.length) continue;
    if (opcodes[slot] === 0) lines[number] = '    ; an opcode that the code fills in';
    else if (filledSlots.includes(slot)) {
      lines[number] = `${lines[number]!.padEnd(width)}  ; the code fills in the operand`;
    }
  }
  const isOpen = isTemplate && !opcodes.includes(DESELECT) && opcodes[SLOT_COUNT - 1] === 0;
  return [...lines.slice(1), ...(isOpen ? ['    ; the code adds the remaining opcodes'] : [])];
}
