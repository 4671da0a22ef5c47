import { InvalidArgumentError } from 'commander';
import { listingOf, noPlanMessage, planAsC, planSource } from '../../formats/planText';
import { hexWord } from '../../hardware/notation';
import type { EccMode } from '../../hardware/registers';
import { DEFAULT_TARGET, TARGETS, type TargetName } from '../../hardware/targets';
import { byteCountIn, planTransfer } from '../../language/sequences/planner';
import { Status } from '../status';
import { printJson, stderr, stdout } from '../terminal';

interface Flags {
  readonly send: number;
  readonly receive?: number;
  readonly target?: TargetName;
  readonly ecc?: EccMode;
  readonly format?: 'text' | 'c';
  readonly json?: boolean;
}

export function byteCount(text: string): number {
  const count = byteCountIn(text);
  if (count === undefined) throw new InvalidArgumentError('It must be a whole number of bytes.');
  return count;
}

export function planCommand(flags: Flags): number {
  const { send, receive = 0, ecc = 'off', target = DEFAULT_TARGET.name } = flags;
  const transfer = { send, receive, ecc, target: TARGETS[target] };
  const plan = planTransfer(transfer);
  if ('reason' in plan) {
    const message = noPlanMessage(transfer, plan);
    if (flags.json) printJson({ message, largest: plan.largest });
    else stderr.line(message);
    return Status.failed;
  }
  const header = flags.format === 'c' ? planAsC(plan) : undefined;
  const source = planSource(plan);
  if (flags.json) {
    const { configuration, opcodes } = listingOf(plan);
    const [seq, counter] = [configuration.seq, configuration.counter].map(hexWord);
    printJson({ seq, counter, ecc, opcodes, source, header });
  } else {
    stdout.write(header ?? source);
  }
  return Status.fine;
}
