// What the sequencer is doing, for a reader who does not know the chip. Backticks mark code.
import { counted, hex, hexDigits } from '../../../server/src/hardware/notation';
import {
  opcodeText,
  operandOf,
  Operation,
  operationOf,
} from '../../../server/src/hardware/opcodes';
import { MM, Offset, SLOT_COUNT, STATUS } from '../../../server/src/hardware/registers';
import type { Shift } from '../../../server/src/hardware/shift';
import type { ControllerModel } from './model';

export interface Situation {
  tone: 'idle' | 'running' | 'stalled' | 'failed';
  headline: string;
  why: string;
  /** What the host must do to make the sequencer go on. */
  cure?: string;
}

/** With `isProgram`, a cure also names the statement that does it. */
export function situationOf(model: ControllerModel, isProgram: boolean): Situation {
  const opcode = `\`${opcodeText(model.opcode)}\``;
  const using = (statement: string): string => (isProgram ? `: \`${statement}\`.` : '.');
  const reset = isProgram ? '`reset`.' : 'a reset: 0x5, then 0xA, in the reset control of `clock`.';
  switch (model.snapshot.activity) {
    case 'idle':
      return { tone: 'idle', headline: 'Idle', why: idleReason(model, isProgram) };
    case 'running':
      return { tone: 'running', headline: `Next: ${opcode}`, why: nextEffect(model) };
    case 'in-progress':
      return {
        tone: 'running',
        headline: `In progress: ${opcode}`,
        why: 'The host goes on meanwhile. TDR and RDR change only when this opcode has ended.',
      };
    case 'needs-pace':
      return {
        tone: 'stalled',
        headline: 'Stalled at the pacing gate',
        why: `RDR holds only one word, so ${opcode} waits until the host is ready to read.`,
        cure: `any write to TDR${using('pace')}`,
      };
    case 'needs-tdr':
      return {
        tone: 'stalled',
        headline: 'Stalled: TDR is empty',
        why: `${opcode} has nothing to send. Each \`shift_n1\` takes a word of its own.`,
        cure: `a write to TDR${using('send')}`,
      };
    case 'needs-empty-rdr':
      return {
        tone: 'stalled',
        headline: 'Stalled: RDR is full',
        why: `${opcode} would overwrite a word that the host has not read.`,
        cure: `a read of RDR${using('recv')}`,
      };
    case 'needs-full-rdr':
      return {
        tone: 'failed',
        headline: 'Stuck: RDR is empty',
        why: `${opcode} compares the word in RDR, and no shift has received one. Put a receive before it.`,
        cure: reset,
      };
    case 'missed-too-often':
      return {
        tone: 'failed',
        headline: 'Halted: no match',
        why: `QEMU gives up when \`bne_rdr\` keeps missing. It wants ${matchValue(model)} in RDR.`,
        cure: 'a write to TDR, which allows one more try.',
      };
    case 'error':
      return { tone: 'failed', headline: `Halted on ${opcode}`, why: failure(model), cure: reset };
  }
}

/** `sends 4 bytes`, `receives 8 bytes` */
export function shiftEffect({ transmits, receives, bytes }: Shift): string {
  const verb = receives ? 'receives' : transmits ? 'sends' : 'clocks';
  return `${verb} ${counted(bytes, 'byte')}`;
}

/** What `bne_rdr` waits for: `0x0001`, `0x··01` if it ignores a byte, or else `0x0000/0x0001`. */
export function matchValue(model: ControllerModel): string {
  const compared = 0xffff & ~model.field(Offset.mm, MM.matchIgnore);
  const value = model.field(Offset.mm, MM.matchValue) & compared;
  const mask = hexDigits(compared, 4);
  if (!/^[0F]+$/.test(mask)) return `${hex(value, 4)}/${hex(compared, 4)}`;
  return `0x${hexDigits(value, 4).replace(/./g, (digit, at: number) => (mask[at] === 'F' ? digit : '·'))}`;
}

function idleReason(model: ControllerModel, isProgram: boolean): string {
  if (model.snapshot.isUntouched) {
    const writer = isProgram ? '`load` puts a sequence into them' : 'the host writes `seq`';
    return `The eight slots hold their power-on opcodes, until ${writer}.`;
  }
  return model.hasFlag(STATUS.rdrFull)
    ? 'The sequence has finished. Its last word waits in RDR for the host to read it.'
    : `The sequencer starts at slot 0 when the host writes a word to TDR${isProgram ? ', as `send` does' : ''}.`;
}

function nextEffect(model: ControllerModel): string {
  const { index, opcode, snapshot } = model;
  const [shift, loop] = [model.shiftAt(index), model.loopAt(index)];
  const operand = operandOf(opcode);
  if (shift) return nextShiftEffect(model, shift);
  if (loop) {
    return loop.pass < loop.passes
      ? `Pass ${loop.pass} of ${loop.passes} is done, so it goes back to slot ${operand}.`
      : `The last pass is done, so it goes on to the next slot.`;
  }
  switch (operationOf(opcode)) {
    case Operation.select:
      return operand === 0
        ? 'It releases the select line, which ends the frame. The device acts on a write only then.'
        : `It asserts select line ${operand}, which starts a frame with ${snapshot.device ? `the ${snapshot.device.title}` : 'no device'}.`;
    case Operation.bneRdr:
      return `It takes the word in RDR, and goes to slot ${operand} unless that matches ${matchValue(model)}.`;
    case Operation.stop:
      return 'It ends the sequence, and the sequencer becomes idle.';
    default:
      return 'Nothing is known of this opcode, and the simulator does nothing for it.';
  }
}

function nextShiftEffect(model: ControllerModel, shift: Shift): string {
  const isN2 = operationOf(model.opcode) === Operation.shiftN2;
  const bytes = counted(shift.bytes, 'byte');
  if (isN2 && model.snapshot.paceOwed) {
    return 'It will stall at the pacing gate, until the host says that it is ready for the data.';
  }
  if (!isN2 && shift.transmits && !model.hasFlag(STATUS.tdrFull)) {
    return `It will stall until the host has written ${bytes} to TDR.`;
  }
  if (shift.receives && (isN2 || !shift.transmits) && model.hasFlag(STATUS.rdrFull)) {
    return 'It will stall until the host has read the word in RDR.';
  }
  if (shift.receives) return `It receives ${bytes} from the device, for RDR.`;
  return shift.transmits
    ? `It sends ${bytes} from TDR to the device.`
    : `It ${shiftEffect(shift)}.`;
}

function failure({ opcode }: ControllerModel): string {
  switch (operationOf(opcode)) {
    case Operation.select:
      return `This target has no select line with the mask ${operandOf(opcode)}.`;
    case Operation.shiftN1:
      return 'No device is selected. A `select` must come before the first shift.';
    case Operation.shiftN2:
      return 'A `shift_n1` must come between `select` and `shift_n2`.';
    default:
      return operandOf(opcode) >= SLOT_COUNT
        ? `It branches to slot ${operandOf(opcode)}, but the last slot is ${SLOT_COUNT - 1}.`
        : 'Secure mode forbids counted loops.';
  }
}
