import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The records of a file in `data`, which has one JSON object a line. */
export function records<T>(file: string): T[] {
  const lines = readFileSync(join(__dirname, 'data', file), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) => JSON.parse(line));
}
