// Each opcode's index and byte, in front of it as in a listing.
import type { InlayHint, Range } from 'vscode-languageserver-types';
import { hex } from '../hardware/notation';
import type { Program } from '../language/program';
import { contains } from '../language/parse/syntax';

export function inlayHints({ file, ownSequences, sequences }: Program, range: Range): InlayHint[] {
  const shown = { start: file.offsetAt(range.start), end: file.offsetAt(range.end) };
  return ownSequences.flatMap((sequence) =>
    sequences.withDefaults(sequence).assembly.slots.flatMap(({ line, byte }, index) => {
      if (!contains(shown, line.start)) return [];
      // With a space, since the editor's own padding is only a hair.
      const label = `[${index}] ${byte === undefined ? '0x??' : hex(byte, 2)} `;
      return { position: file.positionAt(line.start), label, paddingRight: true };
    }),
  );
}
