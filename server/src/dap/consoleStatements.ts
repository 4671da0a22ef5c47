// Host statements that are typed into the Debug Console.
import { isDeepStrictEqual } from 'node:util';
import { DiagnosticSet } from '../language/diagnostic';
import type { Value } from '../language/semantics/values';
import { compileStatements } from '../runtime/snippets/compile';
import { runSnippet } from '../runtime/snippets/run';
import { dryRun, hostValues, sequenceValues, valuesFor, type FrameContext } from './evaluation';
import { RequestError } from './requestError';
import type { Session } from './session';

/** Enough to write the whole chip. */
const MOST_STEPS = 5_000_000;

/** They are tried on a copy first, so that a statement that fails changes nothing. */
export function runStatements(
  session: Session,
  text: string,
  view: FrameContext,
): Value | undefined {
  const { machine, frame, extra } = view;
  const values = valuesFor(text, view);
  const snippet = compileStatements(machine.program, text, [...values.keys()]);
  const args = [...values.values()];
  const trial = dryRun(machine, snippet, args, MOST_STEPS);

  const assigned = snippet.names
    .map((name, slot) => ({ name, value: trial.locals[slot] }))
    .filter(({ value }, slot) => value !== args[slot]);
  const fixed = assigned.find(({ name }) => sequenceValues(view).has(name));
  if (fixed)
    throw new RequestError(`\`${fixed.name}\` was fixed by \`load\`. Set a register in its place.`);
  const slots = [...hostValues(view).keys()];
  const depth = machine.interpreter.state.calls.indexOf(frame.call);
  // Merely printing must not start a new future.
  const setsLocal = assigned.some(({ name }) => slots.includes(name));
  if (setsLocal || !isDeepStrictEqual(trial.state, machine.state)) {
    session.edit((edited) => {
      runSnippet(edited, snippet, args);
      const { locals } = edited.interpreter.state.calls[depth]!;
      for (const { name, value } of assigned) {
        if (slots.includes(name)) locals[slots.indexOf(name)] = value;
      }
    });
  }
  for (const { name, value } of assigned) if (!slots.includes(name)) extra?.set(name, value);

  const { output } = session;
  const shown = new DiagnosticSet();
  for (const line of trial.output) output.print('stdout', line);
  output.catchUp();
  for (const { severity, message, code } of trial.warnings.filter((found) => shown.add(found))) {
    output.say('console', `${severity}: ${message} [${code}]`);
  }
  output.flush();
  return trial.value;
}
