// Three tools have the commands `getscom` and `putscom`, each with operands of its own.
import { byteAddressOfPdbg } from '../../hardware/fsiCfam';
import { numberOf, valueOf, wordOf, type Word } from '../../hardware/word';
import { FormatError } from '../formatError';
import { bareHexWord, cWord, type LineAccess } from './logFormat';

export const TOOL_TITLES = {
  pdbg: 'a pdbg session',
  ecmd: 'a Cronus session',
  xscom: "a session with skiboot's xscom tools",
} as const;

export type Tool = keyof typeof TOOL_TITLES;

export interface ScomCommand {
  readonly tool: Tool;
  /** One for each processor that it names. None if it is for another kind of chip. */
  readonly accesses: readonly LineAccess[];
}

export const SCOM_VERB = /^(?:\S*\/)?(get|put)(scom|cfam)$/i;

const PROCESSOR_CHIP = /^(?:pu|p1[01]|proc)$/i;
/** For a system with several nodes, whose processors all count from 0. */
const PROCESSORS_IN_A_NODE = 8;

/** The command whose verb is `words[at]`, or nothing if it is no access, as with `--help`. */
export function parseScomCommand(words: readonly string[], at: number): ScomCommand | undefined {
  const [, verb = '', space = ''] = SCOM_VERB.exec(words[at]!)!;
  const [before, after] = [words.slice(0, at), words.slice(at + 1)];
  if (after.some((word) => /^(?:-[hlv]|--help|--list-chips|--version)$/.test(word)))
    return undefined;
  const kind = verb.toLowerCase() === 'get' ? 'read' : 'write';
  const tool = toolOf(before, after, space);
  const { operands, options } = splitOptions(after, tool);
  const chip = tool === 'ecmd' ? operands.shift() : undefined;
  if (chip && !PROCESSOR_CHIP.test(chip)) return { tool, accesses: [] };

  const [address, ...data] = operands;
  if (!address) throw new FormatError('This access has no address. Was the line cut short?');
  const number = tool === 'pdbg' ? cWord : bareHexWord;
  const place = placeOfOperand(space, numberOf(number(address)));
  let written: Pick<LineAccess, 'value' | 'mask'> = {};
  if (kind === 'write' && tool === 'ecmd') {
    written = ecmdData(data, options, place.route === 'cfam' ? 32 : 64);
  } else if (kind === 'write') {
    written = { value: number(data[0]), mask: data[1] ? number(data[1]) : undefined };
  } else if (tool === 'ecmd' && data.length > 0) {
    throw new FormatError('This reads only a part of the register. Read all of it.');
  }
  const processors = processorsOf(tool, `${before.join(' ')} ${options.join(' ')}`);
  return {
    tool,
    accesses: processors.map((processor) => ({ kind, ...place, processor, ...written })),
  };
}

/** All these tools count the registers of a CFAM engine in words. */
export function placeOfOperand(
  space: string,
  operand: number,
): Pick<LineAccess, 'route' | 'address'> {
  return space.toLowerCase() === 'cfam'
    ? { route: 'cfam', address: byteAddressOfPdbg(operand) }
    : { route: 'scom', address: operand };
}

/** Of an eCMD target, such as `pu:k0:n0:s0:p01`. Nothing, if that is not a processor itself. */
export function processorOfTarget(target: string): number | undefined {
  const [, chip = '', node, position] = /^(\w+)[\s:]+k\d+:n(\d+):s\d+:p(\d+)$/i.exec(target) ?? [];
  if (!PROCESSOR_CHIP.test(chip)) return undefined;
  return PROCESSORS_IN_A_NODE * Number(node) + Number(position);
}

function toolOf(before: readonly string[], after: readonly string[], space: string): Tool {
  if (before.some((word) => /pdbg|^-[pa]|^\$\{?[a-z]/i.test(word))) return 'pdbg';
  const first = after.find((word) => !word.startsWith('-')) ?? '';
  if (/^[a-z][\w.]*$/i.test(first) && !/^[\da-f]+$/i.test(first)) return 'ecmd';
  return space.toLowerCase() === 'cfam' ? 'pdbg' : 'xscom';
}

const TAKES_A_VALUE: Readonly<Record<Tool, RegExp>> = {
  pdbg: /^(?:-[pbdcts]|--(?:processor|path|backend|device))$/i,
  ecmd: /^-(?:exp|mask)$/i,
  xscom: /^(?:-c|--chip)$/i,
};

function splitOptions(
  words: readonly string[],
  tool: Tool,
): Record<'operands' | 'options', string[]> {
  const [operands, options]: [string[], string[]] = [[], []];
  for (const [index, word] of words.entries()) {
    const isOption = word.startsWith('-') || TAKES_A_VALUE[tool].test(words[index - 1] ?? '');
    (isOption ? options : operands).push(word);
  }
  return { operands, options };
}

/** A command that names no processor, or all of them, is for whichever one is replayed. */
function processorsOf(tool: Tool, options: string): (number | undefined)[] {
  if (tool === 'xscom') {
    const chip = /\s(?:-c\s?|--chip[=\s])(\S+)/i.exec(options)?.[1];
    return [chip === undefined ? undefined : numberOf(bareHexWord(chip))];
  }
  const node = tool === 'ecmd' ? Number(/\s-n(\d+)\b/i.exec(options)?.[1] ?? 0) : 0;
  const named = ` ${options}`.matchAll(
    /\s(?:-p\s?|--processor[=\s]|--path[=\s])(?:\/?(?:proc|pib|fsi)\[?)?(\$|\d[\d,.-]*)/gi,
  );
  const processors = [...named].flatMap(([, list]) => numbersIn(list!));
  return processors.length > 0
    ? processors.map((p) => PROCESSORS_IN_A_NODE * node + p)
    : [undefined];
}

/** `0,2`, `0-3` or `0..3` */
function numbersIn(list: string): number[] {
  return list.split(',').flatMap((part) => {
    const [, first, last = first] = /^(\d\d?)(?:(?:-|\.\.)(\d\d?))?$/.exec(part) ?? [];
    if (!first || Number(last) < Number(first)) {
      throw new FormatError('It is not clear which processor this command is for.');
    }
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) => Number(first) + i);
  });
}

/** `DATA`, or `START BITS DATA`. The data is left-aligned hex, unless an option says otherwise. */
function ecmdData(
  operands: readonly string[],
  options: readonly string[],
  width: number,
): { value: Word; mask?: Word } {
  const option = (letter: string): string | undefined =>
    options
      .map((word) => word.toLowerCase())
      .find((word) => word.startsWith(`-${letter}`))
      ?.slice(2);
  const [start, length] = operands.length === 3 ? operands.map(Number) : [0, width];
  const data = operands.at(-1);
  const format = option('i') ?? 'x';
  const digits = data?.replace(/^0[xb](?=.)/i, (prefix) =>
    /x/i.test(prefix) || format === 'b' ? '' : prefix,
  );
  let bits: string | undefined;
  if (format === 'b' && /^[01]+$/.test(digits ?? '')) bits = digits;
  if (['x', 'xl', 'xr'].includes(format)) {
    const all = valueOf(bareHexWord(data))
      .toString(2)
      .padStart(4 * digits!.length, '0');
    bits = format === 'xr' ? all.padStart(length!, '0').slice(-length!) : all.slice(0, length);
  }
  const below = width - start! - length!;
  if (
    operands.length === 2 ||
    bits?.length !== length ||
    !Number.isInteger(below) ||
    below < 0 ||
    !bits
  ) {
    throw new FormatError(
      `The data must be ${width / 4} hex digits, or follow a start bit and a length that it fills.`,
    );
  }
  const value = BigInt(`0b${bits}`) << BigInt(below);
  const field = ((1n << BigInt(bits.length)) - 1n) << BigInt(below);
  const modifier = option('b');
  const mask = modifier === 'or' ? value : modifier === 'and' ? field & ~value : field;
  const isWhole = mask === (1n << BigInt(width)) - 1n;
  return { value: wordOf(value), mask: isWhole ? undefined : wordOf(mask) };
}
