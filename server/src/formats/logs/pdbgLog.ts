// A shell script or a terminal session with pdbg: its commands, its answers, and `sleep`.
import { registerAt } from '../../hardware/board';
import { FormatError } from '../formatError';
import { cNumber, loggedValue, type LogEntry, type LogFormat, type LoggedRead } from './log';

const COMMAND = /\b(getscom|putscom)\s+(\w+)(?:\s+([^\s;&|#>]+))?(?:\s+(0x\w+))?/gi;
const PROCESSOR = /\s(?:-p\s?|--processor[=\s])(\d+)/i;
const ANSWER = /\bp(\d+):\s*(0x[\da-f]+)\s*=\s*(\w+)/i;
const SLEEP = /(?:^|[$#;&])\s*sleep\s+(\d{1,6}(?:\.\d{1,9})?)(?![\w.])/i;

export const PDBG_LOG: LogFormat = {
  title: 'pdbg commands',
  example: 'pdbg -p0 putscom 0xc0047 0x1134481000000000',
  targets: ['p10'],
  via: 'scom',
  read(lines) {
    const reader = new PdbgReader();
    // Outside a script, a line that starts with # is root's prompt.
    let isScript = false;
    for (const [line, number] of lines) {
      isScript ||= line.startsWith('#!');
      if (!(isScript && line.trimStart().startsWith('#'))) reader.read(line, number);
    }
    return reader.entries;
  },
};

class PdbgReader {
  readonly entries: LogEntry[] = [];
  private processor: string | undefined;

  read(line: string, number: number): void {
    const processor = PROCESSOR.exec(line)?.[1];
    for (const [, verb = '', address = '', value, mask] of line.matchAll(COMMAND)) {
      const register = this.register(address, processor, number);
      if (!register) continue;
      this.entries.push(
        verb.toLowerCase() === 'getscom'
          ? { kind: 'read', ...register }
          : {
              kind: 'write',
              ...register,
              value: loggedValue(value, number),
              mask: mask ? loggedValue(mask, number) : undefined,
            },
      );
    }
    const answer = ANSWER.exec(line);
    if (answer) this.answer(answer, number);
    const seconds = SLEEP.exec(line)?.[1];
    if (seconds) this.entries.push({ kind: 'delay', ns: Math.round(Number(seconds) * 1e9) });
  }

  /** An answer stands for its read too, where the command is not in the log. */
  private answer([, processor, address = '', value]: string[], line: number): void {
    const register = this.register(address, processor, line);
    if (!register) return;
    const read: LoggedRead = { kind: 'read', ...register, value: loggedValue(value, line) };
    const last = this.entries.at(-1);
    const asked = last?.kind === 'read' && !last.value;
    if (asked && last.engine === read.engine && last.offset === read.offset) this.entries.pop();
    this.entries.push(read);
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
