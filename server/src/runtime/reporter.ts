// Turns what goes wrong in a run into a diagnostic on the user's own line.
import { opcodeText } from '../hardware/opcodes';
import { Offset } from '../hardware/registers';
import { sameWord } from '../hardware/word';
import type { DiagnosticCode } from '../language/codes';
import { diagnostic, type Details, type Diagnostic, type Related } from '../language/diagnostic';
import { isAllowed } from '../language/parse/allow';
import { isIdleState } from '../simulator/spi/controllerState';
import type { RunView } from './observer';
import { userFrameIn, type OriginFrame } from './origin';

const MOST_CALLERS = 8;

/** Mistakes in host code alone, so that no opcode is related to them. */
const HOST_MISTAKES: readonly DiagnosticCode[] = [
  'expect-failed',
  'wrong-type',
  'wrong-arguments',
  'undefined-name',
  'out-of-range',
];

/** What a forgotten `load` leads to. */
const SIGNS_OF_NO_LOAD: readonly DiagnosticCode[] = [
  'deadlock',
  'send-mismatch',
  'recv-mismatch',
  'ecc-corrected',
  'ecc-uncorrectable',
];

export interface Finding extends Details {
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly engine: number;
  readonly frames: readonly OriginFrame[];
}

/** Gives nothing if an `; allow` comment on the way to it silences the finding. */
export function placeFinding(run: RunView, finding: Finding): Diagnostic | undefined {
  const { code, message, engine, frames, ...details } = finding;
  const trail = frames.map(({ place }) => place);
  const causes = [
    ...(details.related ?? []),
    ...(HOST_MISTAKES.includes(code) ? [] : opcodeInProgress(run, engine)),
  ];
  if (isAllowed(code, [...trail, ...causes.map(({ place }) => place)])) return undefined;

  const own = userFrameIn(frames);
  // A routine that calls itself would name one line many times.
  const callers = [...new Set(trail.slice(own + 1, own + 1 + MOST_CALLERS))];
  const related = [
    ...causes,
    ...trail.slice(0, own).map((place) => ({ place, message: 'In the library.' })),
    ...callers.map((place) => ({ place, message: 'Called from here.' })),
  ];
  const note = SIGNS_OF_NO_LOAD.includes(code) ? missingLoad(run, engine) : '';
  const origin = callers.length > 0 ? trail.at(-1) : undefined;
  return diagnostic(code, trail[own]!, message + note, { ...details, related, origin });
}

function missingLoad({ system, state, audience }: RunView, engine: number): string {
  const seq = system.controller(engine).peek(Offset.seq);
  const isUntouched = !state.engines[engine]!.loaded && sameWord(seq, system.target.atStart.seq);
  if (audience !== 'program' || !isUntouched) return '';
  return ` No \`load\` has run on engine ${engine}, so it still has its power-on sequence.`;
}

/** The opcode that the sequencer stands on, if it is in the middle of a loaded sequence. */
function opcodeInProgress(run: RunView, engine: number): Related[] {
  const { state, sequencer } = run.system.controller(engine);
  const loaded = run.loadedOn(engine);
  if (!loaded || isIdleState(state.sequencer)) return [];
  const message = `The sequencer is at ${run.slotName(engine, state.index)}, \`${opcodeText(sequencer.opcode)}\`.`;
  return [{ place: loaded.placeOf(state.index), message }];
}
