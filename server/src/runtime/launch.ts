// What to run, and on what board.
import { DEFAULT_ENGINE } from '../hardware/board';
import { listed } from '../hardware/notation';
import type { Word } from '../hardware/word';
import { LIMITS } from '../language/limits';
import type { Program } from '../language/program';
import { nearest } from '../language/suggest';
import { textOf, type Test } from '../language/parse/syntax';
import { initialBoardState, type SystemState } from '../simulator/system';
import type { SeepromState } from '../simulator/devices/seeprom/state';
import { initialPortMux, initialRoutesState } from '../simulator/routes';
import type { CompiledRoutine } from './code';
import { automaticHost } from './drivers/program/compile/automaticHost';
import { codeOf } from './drivers/program/compile/statements';
import { initialState, type MachineState } from './state';

export interface RunOptions {
  /** A test, or its title, to run in place of `main`. */
  readonly test?: Test | string;
  /** For the automatic host. */
  readonly tdr?: readonly Word[];
  /** Fills the SEEPROM of `imageEngine`. */
  readonly image?: Uint8Array;
  readonly imageEngine?: number;
  readonly maxSteps?: number;
  readonly unitClockMHz?: number;
  readonly fsiUnitClockMHz?: number;
  readonly fsiOverheadNs?: number;
}

/** The options ask for what the program does not have. */
export class LaunchError extends Error {}

/** A program that reading found no error in, ready to run any number of times. */
export class Launch {
  readonly code: CompiledRoutine;
  readonly maxSteps: number;

  constructor(
    readonly program: Program,
    readonly options: RunOptions = {},
  ) {
    this.code = entryOf(program, options);
    this.maxSteps = options.maxSteps ?? LIMITS.steps;
  }

  initialState(): MachineState {
    const { target, devices, via, faults } = this.program;
    const { image, imageEngine = DEFAULT_ENGINE } = this.options;
    const board = initialBoardState(target, devices);
    board.portMux = initialPortMux(via);
    if (image) {
      const { memories } = seepromOn(board, imageEngine);
      memories.array = memories.array.with(0, image);
    }
    return initialState(this.code, board, initialRoutesState(faults));
  }
}

/** The SEEPROM on the engine's lowest select line that has one. */
export function seepromOn(board: SystemState, engine: number): SeepromState {
  const states = board.engines[engine]?.bus.devices.map(({ state }) => state);
  const seeprom = states?.find((state) => state.kind === 'seeprom');
  if (!seeprom) throw new LaunchError(`Engine ${engine} has no SEEPROM to hold an image.`);
  return seeprom;
}

function entryOf(program: Program, { test, tdr = [] }: RunOptions): CompiledRoutine {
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
