// TI-TXT, which chip programmers write: `@ADDRESS`, lines of hex bytes, and `q` at the end.
import { hexBytes, hexDigits } from '../../hardware/notation';
import { FormatError } from '../formatError';
import { numberedLines } from '../text';
import { BLANK_OR_COMMENT } from './records';
import type { DataRecord, TextImage } from './textImage';

export const TI_TEXT_ADDRESS = /^@([\da-f]{1,8})$/i;
const END = /^q$/i;
const BYTES_PER_LINE = 16;

export function readTiText(text: string): TextImage {
  const lines = Array.from(numberedLines(text), ([content, line]) => ({
    content: content.trim(),
    line,
  })).filter(({ content }) => !BLANK_OR_COMMENT.test(content));

  function* records(): Generator<DataRecord> {
    let address: number | undefined;
    let ended = false;
    for (const { content, line } of lines) {
      if (ended) throw new FormatError('This line comes after the `q` that ends TI-TXT.', line);
      const start = TI_TEXT_ADDRESS.exec(content)?.[1];
      const pairs = content.split(/\s+/);
      if (start !== undefined) address = parseInt(start, 16);
      else if (END.test(content)) ended = true;
      else if (address === undefined || !pairs.every((pair) => /^[\da-f]{2}$/i.test(pair))) {
        throw new FormatError(
          'This line is not TI-TXT, which is `@` and an address, then lines of hex bytes, then `q`.',
          line,
        );
      } else {
        const data = Uint8Array.from(pairs, (pair) => parseInt(pair, 16));
        yield { address, data, line, rewritten: (other) => [hexBytes(other)] };
        address += data.length;
      }
    }
    if (ended) return;
    throw new FormatError(
      'The file stops with no `q` line, so it may be cut short.',
      lines.at(-1)?.line,
    );
  }

  return {
    format: 'titxt',
    warnings: [],
    records,
    additions: (pieces) => [
      {
        line: lines.at(-1)!.line,
        count: 0,
        text: pieces.flatMap(({ address, data }) => [`@${hexDigits(address, 4)}`, hexBytes(data)]),
      },
    ],
  };
}

export function encodeTiText(bytes: Uint8Array): string {
  const lines = ['@0000'];
  for (let at = 0; at < bytes.length; at += BYTES_PER_LINE) {
    lines.push(hexBytes(bytes.subarray(at, at + BYTES_PER_LINE)));
  }
  return `${lines.join('\n')}\nq\n`;
}
