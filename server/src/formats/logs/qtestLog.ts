// qtest commands: bare, with their answers, or as `-qtest-log` writes them (`[R +0.01] readq ...`).
import { registerAt, XSCOM_BASE } from '../../hardware/board';
import { hex } from '../../hardware/notation';
import { numberOf, WORD_BYTES } from '../../hardware/word';
import { FormatError } from '../formatError';
import { isPortMux, noSuchRegister } from './collector';
import {
  cWord,
  type LineAccess,
  type LogFormat,
  type LogSink,
  type PendingAccess,
} from './logFormat';

export const QTEST_TITLE = 'a qtest log';

const COMMAND = /\b(read[bwlq]|write[bwlq]|clock_step)(?:\s+(\d\w*)(?:\s+(\w+))?|\s*$)/i;
const ANSWER = /(?:^|[\s\]:<>])(?:OK(?:\s+(\w+))?\s*$|((?:FAIL|ERR)\b.*))/i;

/** Each processor's SCOM registers lie this far above those of the one before. */
const PROCESSOR_STRIDE = 2 ** 44;
const XSCOM_BYTES = 2 ** 34;

export const QTEST_LOG: LogFormat = {
  examples: { [QTEST_TITLE]: 'writeq 0x603fc00600238 0x1134481000000000' },
  reader(sink) {
    const reader = new QtestReader(sink);
    return (text) =>
      reader.readCommand(text) || reader.readAnswer(text) ? QTEST_TITLE : undefined;
  },
};

/** The processor and the SCOM address that a memory address stands for, if it stands for one. */
export function scomAtMemoryAddress(
  memory: number,
): { processor: number; address: number } | undefined {
  const processor = Math.floor((memory - XSCOM_BASE) / PROCESSOR_STRIDE);
  const within = (memory - XSCOM_BASE) % PROCESSOR_STRIDE;
  const isScom = processor >= 0 && processor < 16 && within < XSCOM_BYTES;
  return isScom && within % WORD_BYTES === 0
    ? { processor, address: within / WORD_BYTES }
    : undefined;
}

class QtestReader {
  /** The latest command, until it has been answered. `other` is one that is no register access. */
  private waiting: 'read' | 'write' | 'other' | 'nothing' | undefined;
  private pending: PendingAccess | undefined;

  constructor(private readonly sink: LogSink) {}

  readCommand(text: string): boolean {
    const found = COMMAND.exec(text);
    if (!found || (!found[2] && !this.waiting)) return false;
    const verb = found[1]!.toLowerCase();
    this.waiting = 'other';
    this.pending = undefined;
    if (verb === 'clock_step') {
      if (found[2]) this.sink.delay(Math.min(numberOf(cWord(found[2])), Number.MAX_SAFE_INTEGER));
      return true;
    }
    const memory = numberOf(cWord(found[2]));
    const kind = verb.startsWith('r') ? 'read' : 'write';
    const scom = scomAtMemoryAddress(memory);
    if (verb.endsWith('q')) {
      const value = kind === 'write' ? cWord(found[3]) : undefined;
      if (!scom) this.sink.failure(notScom(kind, memory), undefined);
      else
        this.access({
          kind,
          route: 'scom',
          address: scom.address,
          processor: scom.processor,
          value,
        });
    } else if (scomAtMemoryAddress(memory - (memory % WORD_BYTES))) {
      throw new FormatError(`A SCOM register is 8 bytes wide, so it needs ${kind}q, not ${verb}.`);
    } else {
      this.sink.otherUnit();
    }
    return true;
  }

  readAnswer(text: string): boolean {
    const found = this.waiting && ANSWER.exec(text);
    if (!found) return false;
    const { waiting, pending } = this;
    const [, value, failure] = found;
    this.waiting = 'nothing';
    this.pending = undefined;
    if (failure) {
      pending?.fail(failure);
    } else if (waiting === 'read') {
      pending?.answer(cWord(value));
    } else if (waiting !== 'other' && value && /^0x/i.test(value)) {
      throw new FormatError(
        'This answer follows no readq. Each must come right after its command.',
      );
    }
    return waiting !== 'nothing';
  }

  /** A qtest log is taken to be a test of the controllers, so any other address is a mistake. */
  private access(access: LineAccess): void {
    if (!registerAt(access.address) && !isPortMux(access)) {
      this.sink.failure(noSuchRegister(access), access.processor);
      return;
    }
    this.waiting = access.kind;
    this.pending = this.sink.access(access);
  }
}

function notScom(kind: string, memory: number): string {
  return `No SPI register has the address ${hex(memory)}, so this ${kind} reaches none. They are at ${hex(XSCOM_BASE)} + 8 × the SCOM address.`;
}
