// Host statements that are typed into the Debug Console.
import { isDeepStrictEqual } from 'node:util';
import { DiagnosticSet } from '../language/diagnostic';
import type { Value } from '../language/semantics/values';
import { compileStatements } from '../runtime/snippets/compile';
import { runSnippet } from '../runtime/snippets/run';
import { joinPaths, splitPaths } from './dottedNames';
import {
  dryRun,
  hostValues,
  isProgramName,
  sequenceValues,
  valuesFor,
  type FrameContext,
} from './evaluation';
import { RequestError } from './requestError';
import type { Session } from './session';

/** Enough to write the whole chip. */
const MOST_STEPS = 5_000_000;

/** They are tried on a copy first, so that a statement that fails changes nothing. */
export function runStatements(
  session: Session,
  typed: string,
  context: FrameContext,
): Value | undefined {
  const { machine, frame, consoleVariables } = context;
  const text = joinPaths(typed);
  const values = valuesFor(text, context);
  const snippet = compileStatements(machine.program, text, [...values.keys()]);
  const args = [...values.values()];
  const trial = dryRun(machine, snippet, args, MOST_STEPS);

  // `let index = 0` must make a variable even when the built-in `index` is 0 already.
  const declared = Array.from(text.matchAll(/\blet\s+(\p{ID_Continue}+)/giu), ([, name]) => name);
  const assigned = snippet.names
    .map((name, slot) => ({ name, value: trial.locals[slot] }))
    .filter(
      ({ name, value }, slot) =>
        value !== args[slot] || (declared.includes(name) && !isProgramName(name, context)),
    );
  const row = assigned.find(({ name }) => name !== splitPaths(name));
  if (row) throw new RequestError(`Set \`${splitPaths(row.name)}\` on a line of its own.`);
  const fixed = assigned.find(({ name }) => sequenceValues(context).has(name));
  if (fixed)
    throw new RequestError(`\`${fixed.name}\` was fixed by \`load\`. Set a register in its place.`);
  const slots = [...hostValues(context).keys()];
  const depth = machine.interpreter.state.calls.indexOf(frame.call);
  // An edit drops the recorded future, so a statement that only prints must not count as one.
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
  for (const { name, value } of assigned)
    if (!slots.includes(name)) consoleVariables?.set(name, value);

  const { output } = session;
  const shown = new DiagnosticSet();
  for (const line of trial.output) output.print('stdout', line);
  output.showHeldBack();
  for (const { severity, message, code } of trial.warnings.filter((found) => shown.add(found))) {
    output.say('console', `${severity}: ${message} [${code}]`);
  }
  output.flush();
  return trial.value;
}
