// A script or a terminal session with pdbg, Cronus or skiboot's tools: commands, answers and `sleep`.
import { registerAt, SCOM_BASE } from '../../hardware/board';
import { BRIDGES } from '../../hardware/fsiBridge';
import { numberOf } from '../../hardware/word';
import type { Word } from '../../hardware/word';
import { FormatError } from '../formatError';
import {
  bareHexWord,
  cWord,
  printedWord,
  type LineAccess,
  type LogFormat,
  type LogSink,
  type PendingAccess,
} from './logFormat';
import {
  parseScomCommand,
  placeOfOperand,
  processorOfTarget,
  SCOM_VERB,
  TOOL_TITLES,
  type ScomCommand,
  type Tool,
} from './scomCommands';
import { Shell, type ShellCommand } from './shell';

const SHELL_SYNTAX =
  /(?:get|put)(?:scom|cfam)|\b(?:sleep|wait_for|for|do|done|then|fi|case|esac)\b|\w=|[{}]|#!/i;
const PDBG_ANSWER = /\bp(\d+):\s*(?:(0x[\da-f]+)\s*(?:=\s*(\w*)|(failed))|(failed))/i;
const ECMD_ANSWER = /^\s*(\w+\s+k\d+:n\d+:s\d+:p\d+)\s+(\w+)\s*$/i;
const XSCOM_ANSWER = /^\s*([\da-f]{8,})(?:\s+-\s+set:.*)?\s*$/i;
const FAILURE =
  /\berror\s+-?\d+\s+(?:reading|writing)\s+xscom|\berror\s+occur+ed\s+performing\b|\bno\s+valid\s+(?:targets?|xscom\s+chip)\s+found|\bcommand\s+not\s+found/i;
/** Cronus prints each command again, with its own path, after the answer. */
const ECMD_ECHO = /\.exe$|\/ecmd\w*$/i;
const SECONDS = /^(\d{1,6}(?:\.\d{0,9})?|\.\d{1,9})s?$/i;

export const SHELL_SESSION: LogFormat = {
  examples: {
    [TOOL_TITLES.pdbg]: 'pdbg -p0 putscom 0xc0047 0x1134481000000000',
    [TOOL_TITLES.ecmd]: 'putscom pu C0047 1134481000000000 -p0',
    [TOOL_TITLES.xscom]: 'putscom -c 0 0xc0047 0x1134481000000000',
  },
  reader(sink) {
    const reader = new SessionReader(sink);
    return (text) => {
      const tool = reader.readAnswer(text) ?? reader.readCommands(text);
      return tool && TOOL_TITLES[tool];
    };
  },
};

interface Asked {
  readonly access: LineAccess;
  readonly pending: PendingAccess;
  isAnswered: boolean;
}

class SessionReader {
  private readonly shell = new Shell();
  /** The accesses of the latest line that had any. */
  private asked: Asked[] = [];
  private latest: ScomCommand | undefined;
  /** Answers of Cronus that wait for its echo to say what was read. */
  private early: { processor: number | undefined; value: Word }[] = [];
  /** `spiseq export` defines functions, which the script's later lines call. */
  private isExport = false;
  /** The shell gives the same words again for a line that it remembers. */
  private readonly parsed = new WeakMap<ShellCommand['words'], ScomCommand>();

  constructor(private readonly sink: LogSink) {}

  readCommands(text: string): Tool | undefined {
    this.isExport ||= text.includes('exported by spiseq');
    if (!SHELL_SYNTAX.test(text)) return undefined;
    const earlier = this.asked;
    let tool: Tool | undefined;
    for (const command of this.shell.commandsIn(text)) {
      if (this.isExport && command.isConditional) continue;
      const at = command.words.findIndex((word) => SCOM_VERB.test(word));
      if (at < 0) this.readOther(command);
      else tool = this.readAccess(command, at, earlier) ?? tool;
    }
    return tool;
  }

  readAnswer(text: string): Tool | undefined {
    const pdbg = PDBG_ANSWER.exec(text);
    if (pdbg) return this.readPdbgAnswer(pdbg);
    const [, target, ecmdValue] = ECMD_ANSWER.exec(text) ?? [];
    if (target) return this.readEcmdAnswer(target, ecmdValue);
    const open = this.asked.filter(({ isAnswered }) => !isAnswered);
    if (open.length === 0) return undefined;
    const { tool } = this.latest!;
    if (FAILURE.test(text)) {
      for (const asked of open) settle(asked, text);
      return tool;
    }
    const value = tool === 'xscom' && XSCOM_ANSWER.exec(text)?.[1];
    if (!value) return undefined;
    settle(open[0]!, printedWord(value));
    return tool;
  }

  private readAccess(
    { words, isConditional }: ShellCommand,
    at: number,
    earlier: readonly Asked[],
  ): Tool | undefined {
    const known = this.parsed.get(words);
    if (!known && isMention(words, at)) return undefined;
    const previous = this.latest;
    if (this.asked === earlier) this.asked = [];
    const command = known ?? parseScomCommand(words, at);
    if (!command) return undefined;
    if (!known) this.parsed.set(words, command);
    const isEcho =
      command.tool === 'ecmd' && words.slice(0, at).some((word) => ECMD_ECHO.test(word));
    this.latest = isEcho ? undefined : command;
    if (isEcho && JSON.stringify(command) === JSON.stringify(previous)) return command.tool;

    if (command.accesses.length === 0) this.sink.otherUnit();
    this.asked.push(...command.accesses.map((access) => this.ask(access)));
    for (const { processor, value } of this.early.splice(0)) this.answerLatest(processor, value);
    if (isEcho) this.asked = [];
    if (isConditional && command.accesses.some(({ kind }) => kind === 'write')) {
      throw new FormatError(
        'This write is in a loop, a branch or a function, so it may not have run exactly once. Give the output of `sh -x` in place of the script.',
      );
    }
    return command.tool;
  }

  private readOther({ words }: ShellCommand): void {
    const at = words.findIndex((word) => /^(?:sleep|wait_for)$/i.test(word));
    if (at < 0 || (at > 0 && !/[$#+>]$|^(?:do|then)$/.test(words[at - 1]!))) return;
    const operand = words[at + 1] ?? '';
    if (words[at]!.toLowerCase() === 'sleep') {
      const seconds = SECONDS.exec(operand)?.[1];
      if (seconds) this.sink.delay(Math.round(Number(seconds) * 1e9));
    } else if (this.isExport) {
      const address = numberOf(cWord(operand));
      const viaBridge = registerAt(address, BRIDGES.FSI2SPI.base) !== undefined;
      this.sink.access({
        kind: 'read',
        route: viaBridge ? 'fsi2spi' : 'scom',
        address: viaBridge ? address - BRIDGES.FSI2SPI.base + SCOM_BASE : address,
        processor: undefined,
      });
    }
  }

  /** pdbg's answer names its register, so it counts as an access even if the log lacks the command. */
  private readPdbgAnswer(found: RegExpExecArray): Tool {
    const [evidence, number, operand, digits] = found;
    const processor = Number(number);
    const isCfam =
      digits === undefined
        ? !operand
        : digits.length === '0x12345678'.length && operand!.length < 10;
    const outcome = digits === undefined ? evidence : bareHexWord(digits);
    if (!operand) {
      const open = this.asked.find(({ isAnswered }) => !isAnswered);
      if (open) settle(open, outcome);
      return 'pdbg';
    }
    // Where pdbg prints every digit of the address, it prints every digit of the value.
    if (operand.length === 18 && digits !== undefined) printedWord(digits);
    const address = numberOf(bareHexWord(operand));
    const latestRoute = this.asked.at(-1)?.access.route;
    const place = placeOfOperand(isCfam && latestRoute !== 'scom' ? 'cfam' : 'scom', address);
    const matches = ({ access }: Asked): boolean =>
      access.address === place.address && (digits === undefined || access.kind === 'read');
    const asked = this.asked.filter(matches);
    this.answer(asked, { kind: 'read', ...asked[0]?.access, ...place, processor }, outcome);
    return 'pdbg';
  }

  private readEcmdAnswer(target: string, digits: string | undefined): Tool {
    const processor = processorOfTarget(target);
    if (processor === undefined) return 'ecmd';
    const value = printedWord(digits, this.asked.at(-1)?.access.route === 'scom' ? 16 : 8);
    if (this.asked.length > 0) this.answerLatest(processor, value);
    else this.early.push({ processor, value });
    return 'ecmd';
  }

  private answerLatest(processor: number | undefined, value: Word): void {
    const reads = this.asked.filter(({ access }) => access.kind === 'read');
    if (reads[0]) this.answer(reads, { ...reads[0].access, processor }, value);
  }

  /** A command for all processors, or one in a loop, gets several answers. */
  private answer(candidates: readonly Asked[], access: LineAccess, outcome: Word | string): void {
    const open = candidates.filter(({ isAnswered }) => !isAnswered);
    const named = open.find((asked) => asked.access.processor === access.processor);
    const unnamed = open.find((asked) => asked.access.processor === undefined);
    const asked = named ?? (unnamed && this.sink.isReplayed(access) ? unnamed : this.ask(access));
    settle(asked, outcome);
  }

  private ask(access: LineAccess): Asked {
    return { access, pending: this.sink.access(access), isAnswered: false };
  }
}

/** Prose and error messages use the commands' names too, but without numbers or variables. */
function isMention(words: readonly string[], at: number): boolean {
  if (words.slice(at + 1, at + 5).some((word) => /^(?:[\d$]|[\da-f]+$)/i.test(word))) return false;
  return words[at + 1] === '-' || (at > 0 && !/pdbg/i.test(words.slice(0, at).join()));
}

/** A string is what the log says of a failure. skiboot's `putscom` prints a value too. */
function settle(asked: Asked, outcome: Word | string): void {
  asked.isAnswered = true;
  if (typeof outcome === 'string') asked.pending.fail(outcome);
  else if (asked.access.kind === 'read') asked.pending.answer(outcome);
}
