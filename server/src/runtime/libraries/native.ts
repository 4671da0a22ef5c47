// A native library adds routines that the simulator runs itself. It needs no grammar, and a user's
// own name hides any of its names.
import type { Value } from '../../language/semantics/values';
import type { Steps } from '../../simulator/steps';
import type { Host } from '../host';

/** A routine in progress. It yields between accesses, so that sequencers and the debugger get a turn. */
export type NativeCall = Steps<Value | undefined> | Steps;

export interface NativeRoutine {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly givesValue: boolean;
  /** What hover and completion show, in lines of at most 98 characters. */
  readonly documentation: string;
  /** It checks its arguments, and throws a `DiagnosticError` or a `RouteError` if it fails. */
  run(host: Host, args: readonly Value[]): NativeCall | Value | undefined;
}

export interface NativeLibrary {
  /** The word in `.include <name>`. */
  readonly name: string;
  readonly documentation: string;
  readonly constants?: Readonly<Record<string, { value: number; documentation: string }>>;
  readonly routines: readonly NativeRoutine[];
}

/** The library as a source file, which gives the checker and the editor its names and comments. */
export function declarationsOf({ documentation, constants = {}, routines }: NativeLibrary): string {
  const header = `${documentation}\nThe simulator runs these routines itself, so this file only declares them.`;
  const blocks = [
    comment(header),
    ...Object.entries(constants).map(
      ([name, constant]) => `${comment(constant.documentation)}\n.equ ${name}, ${constant.value}`,
    ),
    ...routines.map(declarationOf),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function declarationOf({ name, parameters, givesValue, documentation }: NativeRoutine): string {
  const list = parameters.length > 0 ? `(${parameters.join(', ')})` : '';
  const body = givesValue
    ? ['    return 0  ; This stands for the value that the simulator gives.']
    : [];
  return [comment(documentation), `routine ${name}${list}`, ...body, 'end'].join('\n');
}

function comment(text: string): string {
  return text.replace(/^/gm, '; ').replace(/ +$/gm, '');
}
