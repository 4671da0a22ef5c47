// The directives that describe the board: `.target`, `.via`, `.timing`, `.device`, `.occ` and `.inject`.
import {
  DEFAULT_ENGINE,
  DEFAULT_SELECT,
  ROUTES,
  SELECT_LINES,
  TIMINGS,
  type Timing,
  type RouteName,
} from '../../hardware/board';
import type { FsiFault } from '../../hardware/fsi';
import { counted, listed } from '../../hardware/notation';
import type { OccSetup } from '../../hardware/occBoard';
import { DEFAULT_TARGET, TARGETS, type Target, type TargetName } from '../../hardware/targets';
import { ENGINE } from './constraints';
import { DiagnosticError } from '../diagnostic';
import type { Context } from './context';
import type { Evaluator } from './evaluator';
import type { Files } from '../files';
import { imageOption } from './imageOption';
import { isOccFault, readOccSetup } from './occSetup';
import { optionsOf, optionValue } from './options';
import { chosen } from '../suggest';
import type { Directive } from '../parse/syntax';
import { between, bytes, integer, mention, type Constraint } from './values';
import type { WordTable } from '../vocabulary';
import {
  DEVICE_CHOICES,
  DEVICE_OPTIONS,
  FAULT_CHOICES,
  INJECT_OPTIONS,
  TARGET_CHOICES,
} from '../boardDirectives';
import { DEVICE_SYNTAXES, type DeviceSetup } from '../../simulator/devices';

export interface DeviceDeclaration extends DeviceSetup {
  /** The file that its image came from. */
  readonly imagePath?: string;
}

export interface BoardSetup {
  readonly target: Target;
  readonly via: RouteName;
  /** Absent if nothing says, since the default depends on the driver. */
  readonly timing: Timing | undefined;
  readonly devices: readonly DeviceDeclaration[];
  readonly faults: readonly FsiFault[];
  readonly occ: OccSetup;
}

/** What the command line or a launch configuration puts in place of the file's own. */
export interface Overrides {
  readonly target?: TargetName;
  readonly via?: RouteName;
  readonly timing?: Timing;
}

const SELECT_LINE: Constraint<number> = {
  ...integer('The select line'),
  check(value) {
    const line = SELECT_LINES.find((candidate) => BigInt(candidate) === value);
    if (line !== undefined) return line;
    const lines = listed(SELECT_LINES.map(String));
    throw new DiagnosticError(
      'out-of-range',
      `The select line must be ${lines}, not ${mention(value)}.`,
    );
  },
};

function atMostBytes(what: string, most: number): Constraint<Uint8Array> {
  return {
    ...bytes(what),
    check(value) {
      if (typeof value !== 'bigint' && value.length <= most) return value;
      throw new DiagnosticError('out-of-range', `${what} has at most ${counted(most, 'byte')}.`);
    },
  };
}

const FRAME = between('The frame', 1, Number.MAX_SAFE_INTEGER);
const FRAME_COUNT = between('The count', 1, 1_000_000);

export function readSetup(
  evaluator: Evaluator,
  files: Files,
  overrides: Overrides,
  context: Context,
): BoardSetup {
  const { file, report } = context;
  const directives = file.statements.filter((statement) => statement.kind === 'directive');
  const named = (word: string): Directive[] =>
    directives.filter(({ keyword }) => keyword.text === word);

  function single<Word extends string>(
    word: string,
    table: WordTable<Word>,
    what: string,
  ): Word | undefined {
    const [first, ...others] = named(word);
    for (const other of others) {
      report('duplicate-name', file.place(other), `A program has one \`${word}\`. Remove one.`);
    }
    if (first) optionsOf(first, {}, context);
    return first?.choice && chosen(table, first.choice, what, context);
  }

  const target = single('.target', TARGET_CHOICES, 'a target');
  const via = single('.via', ROUTES, 'a route');
  const timing = single('.timing', TIMINGS, 'a timing');
  const devices = new Map<string, DeviceDeclaration>();
  for (const directive of named('.device')) {
    const device = readDevice(directive, evaluator, files, context);
    if (!device) continue;
    const where = `engine ${device.engine}, select ${device.select}`;
    if (!devices.has(where)) devices.set(where, device);
    else report('duplicate-name', file.place(directive), `Another \`.device\` is on ${where}.`);
  }
  return {
    target: TARGETS[overrides.target ?? target ?? DEFAULT_TARGET.name],
    via: overrides.via ?? via ?? 'scom',
    timing: overrides.timing ?? timing,
    devices: [...devices.values()],
    faults: named('.inject')
      .filter((inject) => !isOccFault(inject))
      .flatMap((inject) => readFault(inject, evaluator, context) ?? []),
    occ: readOccSetup(directives, evaluator, files, context),
  };
}

function readDevice(
  directive: Directive,
  evaluator: Evaluator,
  files: Files,
  context: Context,
): DeviceDeclaration | undefined {
  const kind = chosen(DEVICE_CHOICES, directive.choice!, 'a kind of device', context);
  if (!kind) return undefined;
  const options = optionsOf<string>(directive, DEVICE_OPTIONS[kind]!, context, `.device ${kind}`);
  const value = <T>(name: string, constraint: Constraint<T>): T | undefined =>
    optionValue(options.get(name), constraint, evaluator, context);

  const engine = options.has('engine') ? value('engine', ENGINE) : DEFAULT_ENGINE;
  const select = options.has('select') ? value('select', SELECT_LINE) : DEFAULT_SELECT;
  let imagePath: string | undefined;
  const values: Record<string, number | Uint8Array | undefined> = {};
  for (const [name, option] of Object.entries(
    DEVICE_SYNTAXES.find((one) => one.name === kind)!.options,
  )) {
    if (option.type === 'image') {
      const loaded = imageOption(options, name, option.size, evaluator, files, context);
      [values[name], imagePath] = [loaded?.image, loaded?.imagePath];
    } else if (option.type === 'bytes')
      values[name] = value(name, atMostBytes(`\`${name}\``, option.most));
    else values[name] = value(name, between(`\`${name}\``, 0, option.most));
  }
  // A device whose place is wrong is left out, or it would also be reported for taking another's.
  if (engine === undefined || select === undefined) return undefined;
  return { kind, engine, select, options: values, imagePath };
}

function readFault(
  inject: Directive,
  evaluator: Evaluator,
  context: Context,
): FsiFault | undefined {
  const kind = chosen(FAULT_CHOICES, inject.choice!, 'a fault', context) as
    FsiFault['kind'] | undefined;
  const options = optionsOf(inject, INJECT_OPTIONS, context);
  if (inject.options.length === 0 || (options.has('count') && !options.has('frame'))) {
    const message = 'Say which FSI frame it strikes, counting from 1: `frame = 5`.';
    context.report('wrong-arguments', context.file.place(inject), message);
  }
  const frame = optionValue(options.get('frame'), FRAME, evaluator, context);
  const count = optionValue(options.get('count'), FRAME_COUNT, evaluator, context) ?? 1;
  return kind && frame !== undefined ? { kind, frame, count } : undefined;
}
