// What to run, and on what board.
import { ALL_PORTS_TO_FSI, DEFAULT_ENGINE, type Timing } from '../hardware/board';
import { listed } from '../hardware/notation';
import type { Word } from '../hardware/word';
import type { DiagnosticCode } from '../language/codes';
import { LIMITS } from '../language/limits';
import { SourceFile } from '../language/parse/sourceFile';
import { textOf, type Routine, type Test } from '../language/parse/syntax';
import type { Program } from '../language/program';
import type { RoutineDefinition } from '../language/semantics/names';
import { nearest } from '../language/suggest';
import type { Device } from '../simulator/devices/device';
import { SEEPROM } from '../simulator/devices/seeprom';
import { initialSystemState, System } from '../simulator/system';
import type { Driver } from './driver';
import { automaticHost } from './drivers/program/compile/automaticHost';
import { codeOf } from './drivers/program/compile/statements';
import type { CodeSource, CompiledRoutine } from './drivers/program/interpreter';
import type { Host } from './host';
import { initialRunState, type RunState } from './state';

/** Which SEEPROM an image is of. By default it is engine 2's, on its lowest select line. */
export interface ImagePlacement {
  readonly imageEngine?: number;
  readonly imageSelect?: number;
}

export interface RunOptions extends ImagePlacement {
  /** A test, or its title, to run in place of `main`. */
  readonly test?: Test | string;
  /** With no `main`, nothing runs, and the program only describes the board. */
  readonly mainIsOptional?: boolean;
  /** For the automatic host. */
  readonly tdr?: readonly Word[];
  readonly image?: Uint8Array;
  readonly maxSteps?: number;
  readonly unitClockMHz?: number;
  readonly fsiUnitClockMHz?: number;
  readonly fsiOverheadNs?: number;
  /**
   * Makes an outside driver, for which the program is only the board and its set-up. It is called
   * for each copy of the state, so it must have no side effects.
   */
  readonly driver?: (host: Host) => Driver;
  /** The timing, if the program gives none. */
  readonly defaultTiming?: Timing;
  /** Codes that are not reported for the outside driver. */
  readonly allow?: readonly DiagnosticCode[];
}

/** The options ask for what the program does not have. */
export class LaunchError extends Error {}

/** A program with no static error, ready to run any number of times. */
export class Launch implements CodeSource {
  readonly entry: CompiledRoutine;
  readonly maxSteps: number;

  constructor(
    readonly program: Program,
    readonly options: RunOptions = {},
  ) {
    this.entry = entryOf(program, options);
    // An outside driver ends by itself, or is stopped by its owner.
    this.maxSteps = options.maxSteps ?? (options.driver ? Infinity : LIMITS.steps);
  }

  codeOf({ file, node }: RoutineDefinition): CompiledRoutine {
    return codeOf(this.program, file, node);
  }

  initialState(): RunState {
    const { program, options } = this;
    const portMux = program.via === 'fsi2spi' ? ALL_PORTS_TO_FSI : 0;
    const system = initialSystemState({ ...program, portMux });
    if (options.image) loadImage(new System(program.target, system), options.image, options);
    return initialRunState(system, options.driver && !program.main ? 'outside' : 'program');
  }
}

export function seepromOn(system: System, placement: ImagePlacement = {}): Device {
  const { imageEngine = DEFAULT_ENGINE, imageSelect } = placement;
  const seeprom = system.controllers[imageEngine]?.bus.devices.find(
    ({ kind, port }) => kind === SEEPROM && port.select === (imageSelect ?? port.select),
  );
  if (seeprom) return seeprom;
  const where = imageSelect === undefined ? '' : ` on select ${imageSelect}`;
  throw new LaunchError(`Engine ${imageEngine} has no SEEPROM${where} to hold an image.`);
}

export function loadImage(system: System, image: Uint8Array, placement?: ImagePlacement): void {
  const { memories } = seepromOn(system, placement);
  memories.array = memories.array!.with(0, image);
}

/** It stands in for the `main` that a board file need not have. */
const NO_SETUP = new SourceFile('(no set-up)', 'routine main\nend');

function entryOf(
  program: Program,
  { test, tdr = [], driver, mainIsOptional }: RunOptions,
): CompiledRoutine {
  const { file, main, tests, ownSequences } = program;
  if (test !== undefined) {
    return codeOf(program, file, typeof test === 'string' ? testTitled(test, tests) : test);
  }
  if (main && tdr.length > 0) {
    throw new LaunchError(
      'TDR words are for a file with no `main`. This one has its own host code.',
    );
  }
  if (main) return codeOf(program, file, main.node);
  if (driver || mainIsOptional) return codeOf(program, NO_SETUP, NO_SETUP.statements[0] as Routine);
  if (ownSequences[0]) return automaticHost(program, ownSequences[0], tdr);
  const hint = tests.length > 0 ? ' It has tests: run those.' : '';
  throw new LaunchError(
    `There is nothing to run: the file has no \`routine main\` and no sequence.${hint}`,
  );
}

function testTitled(title: string, tests: readonly Test[]): Test {
  const titles = tests.map((test) => textOf(test.title));
  const found = tests[titles.indexOf(title)];
  if (found) return found;
  const meant = nearest(title, titles);
  const quoted = (meant === undefined ? titles : [meant]).map((other) => JSON.stringify(other));
  const hint = titles.length === 0 ? 'The file has none.' : `Did you mean ${listed(quoted)}?`;
  throw new LaunchError(`No test is titled ${JSON.stringify(title)}. ${hint}`);
}
