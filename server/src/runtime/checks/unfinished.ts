// `unfinished`: the run ends with something that the next user of a controller would trip over.
import { listed } from '../../hardware/notation';
import { isIdleState, RDR_FULL, TDR_FULL } from '../../simulator/spi/controllerState';
import { cureForFullTdr, explainStall } from '../explain/stall';
import type { Host } from '../host';
import type { Observer, RunView } from '../observer';

interface Leftover {
  readonly what: string;
  readonly cure: string;
}

export function unfinished(host: Host): Observer {
  return {
    finishing() {
      const sentences = host.system.controllers.flatMap((_, engine) => {
        const leftovers = leftoversOn(host, engine);
        if (leftovers.length === 0) return [];
        const what = listed(
          leftovers.map((leftover) => leftover.what),
          'and',
        );
        return `The run leaves engine ${engine} with ${what}, which will spoil the next transaction. ${leftovers[0]!.cure}`;
      });
      if (sentences.length > 0) host.report('unfinished', sentences.join(' '));
    },
  };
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
  if (state.flags & RDR_FULL) {
    const cure = isProgram ? 'Read it with `recv`.' : 'Read `rdr` once for each word received.';
    leftovers.push({ what: 'a word unread in RDR', cure });
  }
  if (state.flags & TDR_FULL) {
    leftovers.push({ what: 'a word unsent in TDR', cure: cureForFullTdr(controller, audience) });
  }
  return leftovers;
}
