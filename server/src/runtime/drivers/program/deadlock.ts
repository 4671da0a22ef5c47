import { Offset } from '../../../hardware/registers';
import { eccModeOf } from '../../../hardware/shift';
import { DiagnosticError, type Fix } from '../../../language/diagnostic';
import { missingPaces } from '../../../language/sequences/pacing';
import type { Interpreter } from './interpreter';
import type { Wait } from '../../observer';
import { cureForFullTdr, explainStall, type StallExplanation } from '../../explain/stall';

/** What each side waits for, and the likely cure. */
export function deadlock(interpreter: Interpreter, wait: Wait): DiagnosticError {
  const { controller, host } = interpreter;
  const stall = explainStall(controller);
  const { reason, cure } = stall ?? explainIdle(interpreter, wait);
  const where = stall ? `, at ${host.slotName(host.state.engine, controller.state.index)},` : '';
  const message = `Deadlock: the host waits for ${awaited(wait)}, but the sequencer${where} ${reason}. ${cure}`;
  return new DiagnosticError('deadlock', message, { fixes: fixesFor(interpreter) });
}

function fixesFor({ controller, host }: Interpreter): Fix[] {
  const loaded = controller.state.stall === 'needs-pace' && host.loadedOn(host.state.engine);
  const edits = loaded ? missingPaces(loaded.sequence).edits : [];
  return edits.length > 0 ? [{ title: 'Add `pace`', edits }] : [];
}

function awaited({ condition, index }: Wait): string {
  switch (condition) {
    case 'idle':
      return 'the sequence to finish';
    case 'tdr_empty':
      return 'TDR to be empty';
    case 'rdr_full':
      return 'a word in RDR';
    case 'index':
      return `opcode index ${index}`;
  }
}

function explainIdle(
  { controller, notes, host }: Interpreter,
  { condition }: Wait,
): StallExplanation {
  if (condition === 'tdr_empty') {
    return {
      reason: 'has finished without taking the last word',
      cure: cureForFullTdr(controller),
    };
  }
  if (!notes.started) {
    return {
      reason: `of engine ${host.state.engine} has not started`,
      cure: 'Writing TDR starts it: `send` the command first.',
    };
  }
  if (condition === 'index') {
    return {
      reason: `has finished, at index ${controller.state.index}`,
      cure: 'After its last slot the index is 0 again. Use `wait idle`.',
    };
  }
  const dropsCheckBytes = eccModeOf(controller.peek(Offset.clock)) !== 'off';
  return {
    reason: 'has finished, and receives no more',
    cure:
      'Read only what the sequence receives, or `send` again to start it anew.' +
      (dropsCheckBytes ? ' A check byte does not enter RDR: read 8 bytes for each 9.' : ''),
  };
}
