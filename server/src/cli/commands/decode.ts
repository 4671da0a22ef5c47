import { explainPasted } from '../../formats/subjects';
import { explanationLines } from '../../formats/subjects/table';
import { decodeText } from '../../formats/text';
import { LIMITS, mebibytes } from '../../language/limits';
import { visible } from '../diagnostics';
import { standardInput } from '../input';
import { Status, UsageError } from '../status';
import { printJson, stdout } from '../terminal';
import { printOccResponse } from './decodeOcc';

interface Flags {
  readonly json?: boolean;
  readonly all?: boolean;
}

/** What is pasted without quotes comes as several arguments. A last `-` is standard input. */
export async function decodeValueCommand(
  first: string,
  rest: readonly string[],
  { json, all }: Flags,
): Promise<number> {
  const words = [first, ...rest];
  if (words.at(-1) === '-') words.splice(-1, 1, await readInput());
  if (first.toLowerCase() === 'occ') {
    printOccResponse(words.slice(1).join(' '), json);
    return Status.fine;
  }
  const explanations = explainPasted(words.join(' '));
  if (json) {
    const values = explanations.map((explanation) => explanation.json);
    printJson(values.length === 1 ? values[0]! : { values });
    return Status.fine;
  }
  for (const [index, explanation] of explanations.entries()) {
    const [heading = '', ...lines] = explanationLines(explanation, { all }).map(visible);
    if (index > 0) stdout.line();
    stdout.line([stdout.styled('bold', heading), ...lines].join('\n'));
  }
  return Status.fine;
}

async function readInput(): Promise<string> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of standardInput()) {
    pieces.push(piece.slice());
    if ((length += piece.length) <= LIMITS.byteString) continue;
    throw new UsageError(
      `The input is larger than ${mebibytes(LIMITS.byteString)}. For a whole log, use spiseq replay.`,
    );
  }
  return decodeText(Buffer.concat(pieces));
}
