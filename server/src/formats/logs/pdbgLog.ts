// A shell script or a terminal session with pdbg: its commands, its answers, and `sleep`.
import { registerAt } from '../../hardware/board';
import { cNumber } from '../cNumber';
import { FormatError } from '../formatError';
import { loggedValue, type LogEntry, type LogFormat, type LoggedRead } from './log';

const COMMAND = /\b(getscom|putscom)\s+(\w+)(?:\s+([^\s;&|#>]+))?(?:\s+(0x\w+))?/gi;
const PROCESSOR = /\s(?:-p\s?|--processor[=\s])(\d+)/i;
const ANSWER = /\bp(\d+):\s*(0x[\da-f]+)\s*=\s*(\w+)/i;
const SLEEP = /(?:^|[$#;&])\s*sleep\s+(\d{1,6}(?:\.\d{1,9})?)(?![\w.])/i;

export const PDBG_LOG: LogFormat = {
  title: 'a pdbg session',
  example: 'pdbg -p0 putscom 0xc0047 0x1134481000000000',
  targets: () => ['p10'],
  via: 'scom',
  *read(lines) {
    const reader = new PdbgReader();
    // Outside a script, a line that starts with # is root's prompt.
    let isScript = false;
    for (const [line, number] of lines) {
      isScript ||= line.trimStart().startsWith('#!');
      if (!(isScript && line.trimStart().startsWith('#'))) yield* reader.read(line, number);
    }
  },
};

class PdbgReader {
  private processor: string | undefined;
  private unanswered: LoggedRead | undefined;

  *read(line: string, number: number): Generator<LogEntry> {
    const processor = PROCESSOR.exec(line)?.[1];
    for (const [, verb = '', address = '', value, mask] of line.matchAll(COMMAND)) {
      const register = this.register(address, processor, number);
      if (!register) continue;
      this.unanswered =
        verb.toLowerCase() === 'getscom' ? { kind: 'read', ...register } : undefined;
      yield (
        this.unanswered ?? {
          kind: 'write',
          ...register,
          value: loggedValue(value, number),
          mask: mask ? loggedValue(mask, number) : undefined,
        }
      );
    }
    const answer = ANSWER.exec(line);
    if (answer) yield* this.answer(answer, number);
    const seconds = SLEEP.exec(line)?.[1];
    if (seconds) yield { kind: 'delay', ns: Math.round(Number(seconds) * 1e9) };
  }

  /** An answer stands for its read too, where the command is not in the log. */
  private *answer([, processor, address = '', text]: string[], line: number): Generator<LogEntry> {
    const register = this.register(address, processor, line);
    if (!register) return;
    const value = loggedValue(text, line);
    const asked = this.unanswered;
    this.unanswered = undefined;
    if (asked?.engine === register.engine && asked.offset === register.offset) asked.value = value;
    else yield { kind: 'read', ...register, value };
  }

  private register(
    address: string,
    processor: string | undefined,
    line: number,
  ): ReturnType<typeof registerAt> {
    const register = registerAt(Number(cNumber(address) ?? 0));
    if (!register || processor === undefined) return register;
    this.processor ??= processor;
    if (processor === this.processor) return register;
    throw new FormatError(
      `This line is for processor ${processor}, those above are for ${this.processor}, and the simulator has one. Keep only the lines of one processor.`,
      line,
    );
  }
}
