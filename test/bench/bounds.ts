// The largest sources that the limits let through, on the command line and in the language server.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { LIMITS } from '../../server/src/language/limits';
import { RICH_EDITOR } from '../lsp/client';
import { scratch } from '../support/cli';
import { IMAGE, WORDS } from './job';
import { end, medians, peakMegabytes, startSpiseq, timeCommand, type Cost } from './measure';
import { Peer } from './peer';
import { costOf, type Row } from './report';

const ROUNDS = 3;
const EDITS = 5;
/** Long enough for the server to compile `main` and start its background run. */
const PAUSE_MS = 2000;
const BOUND = { ms: 5000, megabytes: 600 };

/** As many of these lines as fit, with a little room for the text around them. */
function filling(tokensEach: number, line: (i: number) => string) {
  const count = Math.min(LIMITS.sourceLines - 100, (LIMITS.sourceTokens - 100) / tokensEach);
  return Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
}

const main = (body: string) => `routine main\nlet a = now()\n${body}end\n`;
const poke = (word: number) =>
  `poke ${8 * word}, [${[...IMAGE.subarray(8 * word, 8 * word + 8)].join(', ')}]\n`;

const SOURCES: Record<string, () => string> = {
  'A whole chip as `poke` lines': () =>
    main(Array.from({ length: WORDS }, (_, word) => poke(word)).join('')),
  'Dense arithmetic': () => main(filling(404, () => `let a = a${'+a'.repeat(200)}`)),
  'Dense lists': () => main(filling(405, () => `let b = [${'[a],'.repeat(200)}a]`)),
  'Nothing but constants': () => filling(3, (i) => `.equ C${i}, ${i}`),
  'Nothing but variables': () => main(filling(4, (i) => `let v${i} = 1`)),
  'Nothing but `load`': () =>
    `sequence s\nselect 1\nshift_n1 4\ndeselect\nend\n${main(filling(2, () => 'load s'))}`,
};

/** Opens the file, asks what an editor asks, and edits it. The time is that of the slowest answer. */
async function edited(cwd: string, text: string): Promise<Cost> {
  const uri = pathToFileURL(path.join(cwd, 'large.spiseq')).href;
  const peer = new Peer(startSpiseq(['lsp', '--stdio'], cwd));
  const top = { line: 0, character: 0 };
  let ms = 0;
  const timed = async (answer: Promise<unknown>) => {
    const started = performance.now();
    await answer;
    ms = Math.max(ms, performance.now() - started);
  };
  const diagnostics = (version: number) =>
    timed(peer.next(({ params }) => params?.diagnostics && params.version === version));

  await peer.call('initialize', { processId: null, capabilities: { textDocument: RICH_EDITOR } });
  peer.notify('initialized', {});
  peer.notify('textDocument/didOpen', {
    textDocument: { uri, languageId: 'spiseq', version: 0, text },
  });
  await diagnostics(0);
  for (const request of ['documentSymbol', 'semanticTokens/full', 'foldingRange', 'codeLens']) {
    await timed(peer.call(`textDocument/${request}`, { textDocument: { uri } }));
  }
  await sleep(PAUSE_MS);
  for (let version = 1; version <= EDITS; version++) {
    peer.notify('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ range: { start: top, end: top }, text: '\n' }],
    });
    await diagnostics(version);
  }
  const megabytes = peakMegabytes(peer.child);
  await end(peer.child);
  return { ms, megabytes };
}

export async function boundsRows(): Promise<Row[]> {
  const rows: Row[] = [];
  const row = (what: string, cost: Cost): Row => ({
    what,
    measured: costOf(cost),
    goal: `under ${BOUND.ms} ms and ${BOUND.megabytes} MB`,
    met: cost.ms < BOUND.ms && !(cost.megabytes >= BOUND.megabytes),
  });
  for (const [name, source] of Object.entries(SOURCES)) {
    const text = source();
    const cwd = scratch({ 'large.spiseq': text });
    const { check, editor } = await medians(
      { check: () => timeCommand(['check', 'large.spiseq'], cwd), editor: () => edited(cwd, text) },
      ROUNDS,
    );
    rows.push(row(`${name}: \`check\``, check), row(`${name}: the language server`, editor));
  }
  return rows;
}
