// qtest commands: bare, with their answers, or as `-qtest-log` writes them (`[R +0.01] readq ...`).
import { cNumber } from '../cNumber';
import { registerAtQtestAddress } from '../qtest/address';
import { loggedValue, type LogEntry, type LogFormat, type LoggedRead } from './log';

const COMMAND = /\b(readq|writeq|clock_step)\s+(\w+)(?:\s+(\w+))?/i;
const ANSWER = /(?:^|[\s\]:>])(?:OK|FAIL)\b(?:\s+(0x\w+))?/i;

export const QTEST_LOG: LogFormat = {
  title: 'a qtest log',
  example: 'writeq 0x603fc00600238 0x1134481000000000',
  targets: (hasAnswers) => (hasAnswers ? ['qemu', 'p10'] : ['p10', 'qemu']),
  via: 'scom',
  *read(lines) {
    let unanswered: LoggedRead | undefined;
    for (const [line, number] of lines) {
      const command = COMMAND.exec(line);
      if (command) {
        const entry = entryOf(command, number);
        if (entry) yield entry;
        unanswered = entry?.kind === 'read' ? entry : undefined;
      } else if (unanswered) {
        const [answer, value] = ANSWER.exec(line) ?? [];
        if (value) unanswered.value = loggedValue(value, number);
        if (answer) unanswered = undefined;
      }
    }
  },
};

function entryOf([, verb = '', operand = '', value]: string[], line: number): LogEntry | undefined {
  const number = Number(cNumber(operand));
  if (verb.toLowerCase() === 'clock_step') {
    return Number.isSafeInteger(number) ? { kind: 'delay', ns: number } : undefined;
  }
  const register = registerAtQtestAddress(number);
  if (!register) return undefined;
  if (verb.toLowerCase() === 'readq') return { kind: 'read', ...register };
  return { kind: 'write', ...register, value: loggedValue(value, line) };
}
