// The directives that describe the board: `.target`, `.via`, `.device` and `.inject`.
import {
  DEFAULT_ENGINE,
  DEFAULT_SELECT,
  DEVICE_KINDS,
  ROUTES,
  SELECT_LINES,
  type DeviceKind,
  type RouteName,
} from '../../hardware/board';
import { FSI_FAULTS, type FsiFault } from '../../hardware/fsiFaults';
import { listed } from '../../hardware/notation';
import { SEEPROM_BYTES, SERIAL_BYTES } from '../../hardware/seeprom';
import { DEFAULT_TARGET, TARGETS, type Target, type TargetName } from '../../hardware/targets';
import { ENGINE, PATH } from './constraints';
import { DiagnosticError } from '../diagnostic';
import { reportingErrors, type Context, type Evaluator } from './evaluator';
import type { Files } from '../files';
import { optionsOf, optionValue } from './options';
import { chosen } from '../suggest';
import type { Directive } from '../parse/syntax';
import { between, bytes, integer, mention, type Constraint } from './values';
import type { Glossary } from '../vocabulary';
import { DEVICE_OPTIONS, INJECT_OPTIONS, TARGET_CHOICES } from '../boardDirectives';

export interface DeviceDeclaration {
  readonly kind: DeviceKind;
  readonly engine: number;
  readonly select: number;
  readonly image?: Uint8Array;
  /** The file that `image` came from. */
  readonly imagePath?: string;
  readonly wp?: boolean;
  readonly serial?: Uint8Array;
  readonly waits?: number;
}

export interface BoardSetup {
  readonly target: Target;
  readonly via: RouteName;
  readonly devices: readonly DeviceDeclaration[];
  readonly faults: readonly FsiFault[];
}

/** What the command line or a launch configuration puts in place of the file's own. */
export interface Overrides {
  readonly target?: TargetName;
  readonly via?: RouteName;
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

const SERIAL: Constraint<Uint8Array> = {
  ...bytes('The serial number'),
  check(value) {
    if (typeof value !== 'bigint' && value.length <= SERIAL_BYTES) return value;
    throw new DiagnosticError(
      'out-of-range',
      `The serial number has at most ${SERIAL_BYTES} bytes.`,
    );
  },
};

const WP = between('`wp`', 0, 1);
const WAITS = between('`waits`', 0, 1_000_000);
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
    glossary: Glossary<Word>,
    what: string,
  ): Word | undefined {
    const [first, ...others] = named(word);
    for (const other of others) {
      report('duplicate-name', file.place(other), `A program has one \`${word}\`. Remove one.`);
    }
    if (first) optionsOf(first, {}, context);
    return first?.choice && chosen(glossary, first.choice, what, context);
  }

  const target = single('.target', TARGET_CHOICES, 'a target');
  const via = single('.via', ROUTES, 'a route');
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
    devices: [...devices.values()],
    faults: named('.inject').flatMap((inject) => readFault(inject, evaluator, context) ?? []),
  };
}

function readDevice(
  directive: Directive,
  evaluator: Evaluator,
  files: Files,
  context: Context,
): DeviceDeclaration | undefined {
  const kind = chosen(DEVICE_KINDS, directive.choice!, 'a kind of device', context);
  if (!kind) return undefined;
  const options = optionsOf<string>(directive, DEVICE_OPTIONS[kind], context, `.device ${kind}`);
  const value = <T>(name: string, demand: Constraint<T>): T | undefined =>
    optionValue(options.get(name), demand, evaluator, context);

  const written = value('image', PATH);
  const loaded =
    written &&
    reportingErrors(options.get('image')!.value!, context, () =>
      evaluator.readFile(written, context.file, (imagePath) => ({
        imagePath,
        image: files.readImage(imagePath, SEEPROM_BYTES),
      })),
    );
  const engine = options.has('engine') ? value('engine', ENGINE) : DEFAULT_ENGINE;
  const select = options.has('select') ? value('select', SELECT_LINE) : DEFAULT_SELECT;
  const details = {
    wp: value('wp', WP) === 1,
    serial: value('serial', SERIAL),
    waits: value('waits', WAITS),
    ...loaded,
  };
  // One whose place is wrong must not also seem to take another's.
  if (engine === undefined || select === undefined) return undefined;
  return { kind, engine, select, ...details };
}

function readFault(
  inject: Directive,
  evaluator: Evaluator,
  context: Context,
): FsiFault | undefined {
  const kind = chosen(FSI_FAULTS, inject.choice!, 'a fault', context);
  const options = optionsOf(inject, INJECT_OPTIONS, context);
  if (inject.options.length === 0 || (options.has('count') && !options.has('frame'))) {
    const message = 'Say which FSI frame it strikes, counting from 1: `frame = 5`.';
    context.report('wrong-arguments', context.file.place(inject), message);
  }
  const frame = optionValue(options.get('frame'), FRAME, evaluator, context);
  const count = optionValue(options.get('count'), FRAME_COUNT, evaluator, context) ?? 1;
  return kind && frame !== undefined ? { kind, frame, count } : undefined;
}
