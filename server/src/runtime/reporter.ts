// Puts what goes wrong in a run on the user's own line.
import { opcodeText } from '../hardware/opcodes';
import { Offset } from '../hardware/registers';
import { sameWord } from '../hardware/word';
import { isAllowed } from '../language/parse/allow';
import type { DiagnosticCode } from '../language/codes';
import { diagnostic, isError, type Details, type Related } from '../language/diagnostic';
import type { Place } from '../language/textFile';
import { isIdleState } from '../simulator/spi/controllerState';
import type { Machine } from './machine';

/** Making a message is slow, and an endless loop may make one on every pass. */
const STEPS_PER_REPORT = 100;
const MOST_CALLERS = 8;

/** What the host alone is to blame for, so that no opcode is related to it. */
const HOST_FAULTS: readonly DiagnosticCode[] = [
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

export class Reporter {
  constructor(private readonly machine: Machine) {}

  /** Where each call stands, the innermost first. */
  get trail(): Place[] {
    return this.machine.state.interpreter.calls
      .map(({ code, at }) => code.instructions[at]!.place)
      .reverse();
  }

  /** The innermost statement that is not the library's. */
  get userStatement(): Place {
    const { state, program } = this.machine;
    const { calls } = state.interpreter;
    let depth = calls.length - 1;
    while (depth > 0 && program.sources.libraries.has(calls[depth]!.code.file)) depth--;
    const { code, at } = calls[depth]!;
    return code.instructions[at]!.statement;
  }

  /** An error ends the run, unless it is allowed. */
  report(
    code: DiagnosticCode,
    message: string,
    details: Details = {},
    trail: readonly Place[] = this.trail,
  ): void {
    const { state, program, observer } = this.machine;
    if (state.outcome) return;
    state.steps += STEPS_PER_REPORT + trail.length;
    const causes = [
      ...(details.related ?? []),
      ...(HOST_FAULTS.includes(code) ? [] : this.opcode()),
    ];
    if (isAllowed(code, [...trail, ...causes.map(({ place }) => place)])) return;

    const own = Math.max(
      0,
      trail.findIndex(({ file }) => !program.sources.libraries.has(file)),
    );
    // A routine that calls itself would name one line many times.
    const callers = [...new Set(trail.slice(own + 1, own + 1 + MOST_CALLERS))];
    const related = [
      ...causes,
      ...trail.slice(0, own).map((place) => ({ place, message: 'In the library.' })),
      ...callers.map((place) => ({ place, message: 'Called from here.' })),
    ];
    const note = SIGNS_OF_NO_LOAD.includes(code) ? this.missingLoad() : '';
    const origin = callers.length > 0 ? trail.at(-1) : undefined;
    const found = diagnostic(code, trail[own]!, message + note, { ...details, related, origin });
    if (isError(found)) state.outcome = 'failed';
    observer.reported?.(found);
  }

  private get engine(): number {
    return this.machine.movingEngine ?? this.machine.state.interpreter.engine;
  }

  private missingLoad(): string {
    const { machine, engine } = this;
    const seq = machine.system.controller(engine).peek(Offset.seq);
    const { loaded } = machine.state.interpreter.engines[engine]!;
    if (loaded || !sameWord(seq, machine.program.target.atStart.seq)) return '';
    return ` No \`load\` has run on engine ${engine}, so it still has its power-on sequence.`;
  }

  /** The opcode that the sequencer stands on, if it is in the middle of a loaded sequence. */
  private opcode(): Related[] {
    const { machine, engine } = this;
    const { state, sequencer } = machine.system.controller(engine);
    const loaded = machine.loadedOn(engine);
    if (!loaded || isIdleState(state.sequencer)) return [];
    const message = `The sequencer is at ${machine.slotName(engine, state.index)}, \`${opcodeText(sequencer.opcode)}\`.`;
    return [{ place: loaded.placeOf(state.index), message }];
  }
}
