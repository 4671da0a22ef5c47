// Whether a run could come to a breakpoint at all, judged from the program's text.
import { extentOf, type Scope } from '../../language/parse/syntax';
import type { Program } from '../../language/program';
import type { Breakpoint } from './breakpoint';

/** Whether any of them might stop a run that starts in `entry`. A log point never does. */
export function mayStop(
  breakpoints: readonly Breakpoint[],
  program: Program,
  entry: Scope,
): boolean {
  const reached = scopesReached(program, entry);
  return breakpoints.some(({ binding, options }) => {
    const site = options.logMessage ? undefined : binding?.site;
    if (site?.kind === 'routine' || site?.kind === 'variable') return reached.has(site.scope);
    if (site?.kind === 'opcode' && site.name !== undefined) {
      const named = program.names.global(site.name, program.file);
      return named?.kind !== 'sequence' || reached.has(named.node);
    }
    if (site?.kind !== 'line') return site !== undefined;
    const { file, start } = site.place;
    const { statements = [] } = program.sources.all.find((source) => source === file) ?? {};
    const around = statements.find((statement) => extentOf(statement).end >= start);
    return [...reached].some((scope) => scope === around);
  });
}

/** The entry, and each routine or sequence that is named in one of these. */
function scopesReached({ names }: Program, entry: Scope): Set<Scope> {
  const named = new Map<Scope | undefined, Scope[]>();
  for (const definition of [...names.globals.values(), ...names.libraryGlobals.values()]) {
    if (definition.kind === 'constant') continue;
    for (const { within } of definition.references) {
      if (!named.has(within)) named.set(within, []);
      named.get(within)!.push(definition.node);
    }
  }
  const reached = new Set([entry]);
  // A set's iterator also visits what is added on the way.
  for (const scope of reached) for (const next of named.get(scope) ?? []) reached.add(next);
  return reached;
}
