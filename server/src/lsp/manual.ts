// Links from a diagnostic's code to its entry in the copy of docs/diagnostics.md that ships with us.
import fs from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';
import { numberedLines } from '../formats/text';

/** This code runs from `dist` and from `server/src/lsp`, so the way up differs. */
const WAYS_UP = ['..', '../../..'];

/** The link for each code. It names a line, since editors do not follow Markdown's anchors. */
export function readManualLinks(): ReadonlyMap<string, string> {
  const links = new Map<string, string>();
  const manual = WAYS_UP.map((up) => path.resolve(__dirname, up, 'docs/diagnostics.md')).find(
    (file) => fs.existsSync(file),
  );
  if (!manual) return links;
  for (const [line, number] of numberedLines(fs.readFileSync(manual, 'utf8'))) {
    const code = /^## `?([\w-]+)`?$/.exec(line)?.[1];
    if (!code) continue;
    const entry = URI.file(manual).with({ fragment: `L${number}` });
    links.set(code, entry.toString());
  }
  return links;
}
