import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The records of a file in `data`, which has one JSON object a line. */
export function records<T>(file: string): T[] {
  const lines = readFileSync(join(__dirname, 'data', file), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) => JSON.parse(line));
}

export interface Transaction {
  name: string;
  use: string;
  clock: string;
  steps: string[];
  /** `xx` is a byte that no source fixes. */
  frames: { mosi: string; miso: string }[];
}

export const FIRMWARE_TRANSACTIONS = records<Transaction>('firmware-transactions.jsonl');
