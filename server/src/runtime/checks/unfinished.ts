// `unfinished`: the run ends with something that the next user of a controller would trip over.
import { MAPPED_READ } from '../../hardware/mapping';
import { hexWord, listed } from '../../hardware/notation';
import type { Fix } from '../../language/diagnostic';
import { isIdleState, RDR_FULL, TDR_FULL } from '../../simulator/spi/controllerState';
import { hasMappedReads, wrongMappingSettings } from '../../simulator/spi/mappedRead';
import { insertAtEnd } from '../explain/fixes';
import { cureForFullTdr, explainStall } from '../explain/stall';
import type { Host } from '../host';
import type { Observer, RunView } from '../observer';
import { isOneWordBehind } from './staleData';

interface Leftover {
  readonly what: string;
  readonly cure: string;
}

const NEEDED_FOR_MAPPING = {
  seq: {
    value: `\`seq\` ${hexWord(MAPPED_READ.seq)}`,
    statement: `write seq, ${hexWord(MAPPED_READ.seq)}`,
  },
  counter: { value: '`counter` 0', statement: 'write counter, 0' },
  ecc: {
    value: 'ECC on (mode 0 in bits 29-30 of `clock`)',
    statement: 'write clock, read(clock) & ~(3 << 33)  ; ECC checking on',
  },
} as const;

export function unfinished(host: Host): Observer {
  return {
    finishing() {
      const engines = [...host.system.controllers.keys()];
      const sentences = engines.flatMap((engine) => [
        ...describeLeftovers(host, engine),
        ...describeBrokenMapping(host, engine),
      ]);
      if (sentences.length === 0) return;
      const fixes = engines.flatMap((engine) => restoreMapping(host, engine));
      host.report('unfinished', sentences.join(' '), { fixes });
    },
  };
}

function describeLeftovers(run: RunView, engine: number): string[] {
  const leftovers = leftoversOn(run, engine);
  if (leftovers.length === 0) return [];
  const what = listed(
    // The sequencer's part ends in a clause, which only reads well at the end of the list.
    leftovers.map((leftover) => leftover.what).reverse(),
    'and',
  );
  return [
    `The run leaves engine ${engine} with ${what}, which will spoil the next transaction. ${leftovers[0]!.cure}`,
  ];
}

/** What an engine with mapped reads on needs, and does not have. */
function missingForMapping(
  { system }: RunView,
  engine: number,
): { value: string; statement: string }[] {
  const controller = system.controller(engine);
  if (!system.target.shared || !hasMappedReads(controller)) return [];
  return wrongMappingSettings(controller).map((setting) => NEEDED_FOR_MAPPING[setting]);
}

function describeBrokenMapping(run: RunView, engine: number): string[] {
  const values = missingForMapping(run, engine).map(({ value }) => value);
  if (values.length === 0) return [];
  return [
    `The run leaves engine ${engine} with mapped reads on (bit 31 of \`clock\`) but not set up for them, ` +
      `so the SBE's next fetch will fail. After the last transaction, put back ${listed(values, 'and')}.`,
  ];
}

function restoreMapping(run: RunView, engine: number): Fix[] {
  const statements = missingForMapping(run, engine).map(({ statement }) => statement);
  if (statements.length === 0) return [];
  const title = `Put back what mapped reads need on engine ${engine}`;
  return insertAtEnd(run, engine, title, ['wait idle', ...statements]);
}

function leftoversOn(run: RunView, engine: number): Leftover[] {
  const { audience } = run;
  const isProgram = audience === 'program';
  const controller = run.system.controller(engine);
  const { state, bus } = controller;
  const leftovers: Leftover[] = [];
  if (!isIdleState(state.sequencer)) {
    const { reason, cure } = explainStall(controller, audience) ?? {
      reason: 'is still running',
      cure: 'Wait until it is idle, or reset the controller.',
    };
    const at = run.slotName(engine, state.index);
    leftovers.push({ what: `its sequencer at ${at}, where it ${reason}`, cure });
  } else if (bus.state.selected !== 0) {
    const cure = `End the sequence with ${isProgram ? '`deselect`' : 'the deselect opcode, 0x10'}.`;
    leftovers.push({ what: 'a device selected', cure });
  }
  if (state.flags & RDR_FULL && !isOneWordBehind(run, engine)) {
    const cure = isProgram ? 'Read it with `recv`.' : 'Read `rdr` once for each word received.';
    leftovers.push({ what: 'a word unread in RDR', cure });
  }
  if (state.flags & TDR_FULL) {
    leftovers.push({ what: 'a word unsent in TDR', cure: cureForFullTdr(controller, audience) });
  }
  return leftovers;
}
