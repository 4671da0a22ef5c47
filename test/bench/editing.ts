// The language server, over its protocol.
import assert from 'node:assert/strict';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { RICH_EDITOR } from '../lsp/client';
import { scratch } from '../support/cli';
import { end, percentile, startSpiseq } from './measure';
import { Peer } from './peer';
import { under, type Row } from './report';

const EDITS = 100;
const EDITS_DURING_RUNS = 40;
/** Longer than the pause after which the server starts its background run. */
const PAUSE_MS = 600;
/** From opening the file to the first edit. The server warms up in that time. */
const READING_MS = 1000;

/** About `lines` lines of different sequences, routines and tests. `main` comes first. */
export function longProgram(lines: number, mainBody = '') {
  const part = (i: number) => `
.equ ADDRESS_${i}, ${i} * 16

; Reads words * 8 bytes.
sequence read_${i}(words = ${2 + (i % 200)})
    .count1 words - 1
    .n2 reload, force, tx, rx
    select 1
    shift_n1 4  ; command and address
next:
    shift_n2 8
    bne_inc1 next
    deselect
end

routine fetch_${i}(offset)
    load read_${i}(2)
    send 0x03, be(ADDRESS_${i} + offset, 3)
    pace
    return recv(16)
end

test "part ${i}"
    expect fetch_${i}(0) == peek(ADDRESS_${i}, 16)
end
`;
  const parts = Array.from({ length: lines / 25 }, (_, i) => part(i));
  return `routine main\n    let x = 1\n    print x\n${mainBody}end\n${parts.join('')}`;
}

/** Each edit makes an error, or mends it, so that each must be answered with new diagnostics. */
async function latencies(text: string, edits: number, pauseMs: number, readingMs = READING_MS) {
  const cwd = scratch();
  const uri = pathToFileURL(path.join(cwd, 'long.spiseq')).href;
  const peer = new Peer(startSpiseq(['lsp', '--stdio'], cwd));
  const shows = (errors: number) =>
    peer.next(
      ({ params }) =>
        params?.diagnostics?.filter(({ severity }) => severity === 1).length === errors,
    );
  await peer.call('initialize', {
    processId: null,
    rootUri: pathToFileURL(cwd).href,
    capabilities: { textDocument: RICH_EDITOR },
  });
  peer.notify('initialized', {});
  peer.notify('textDocument/didOpen', {
    textDocument: { uri, languageId: 'spiseq', version: 0, text },
  });
  await shows(0);
  await sleep(readingMs);

  // Typing a character near the top moves all the text below it, which is the most work.
  const at = (character: number) => ({ line: 2, character });
  const typed = { range: { start: at(11), end: at(11) }, text: 'y' };
  const deleted = { range: { start: at(11), end: at(12) }, text: '' };
  const [diagnostics, completions]: number[][] = [[], []];
  for (let version = 1; version <= edits; version++) {
    const spoils = version % 2 === 1;
    // Only a program with no error runs, so that is when to wait for the run to start.
    if (spoils) await sleep(pauseMs);
    const started = performance.now();
    peer.notify('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [spoils ? typed : deleted],
    });
    const timed = async (into: number[], answer: Promise<unknown>) => {
      assert.ok(await answer);
      into.push(performance.now() - started);
    };
    await Promise.all([
      timed(diagnostics, shows(spoils ? 1 : 0)),
      timed(
        completions,
        peer.call('textDocument/completion', { textDocument: { uri }, position: at(11) }),
      ),
    ]);
  }
  await end(peer.child);
  return { diagnostics: percentile(diagnostics, 0.95), completion: percentile(completions, 0.95) };
}

export async function editingRows(): Promise<Row[]> {
  const quiet = await latencies(longProgram(2000), EDITS, 0);
  const cold = await latencies(longProgram(2000), EDITS, 0, 0);
  const busy = await latencies(
    longProgram(2000, '    while 1\n        fetch_0(0)\n    end\n'),
    EDITS_DURING_RUNS,
    PAUSE_MS,
  );
  return [
    under(20, 'Diagnostics after an edit in 2,000 lines', quiet.diagnostics),
    under(20, 'Completion after that edit', quiet.completion),
    under(20, 'Diagnostics, during a background run', busy.diagnostics),
    under(20, 'Completion, during a background run', busy.completion),
    under(20, 'Diagnostics, if typing starts as the file opens', cold.diagnostics),
  ];
}
