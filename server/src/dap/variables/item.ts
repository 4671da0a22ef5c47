// One row of the Variables view.
import { between, type Value } from '../../language/semantics/values';
import type { StateEdit } from '../../runtime/history';
import type { Machine } from '../../runtime/machine';
import type { WatchedData } from '../breakpoints/dataIds';

/** Reads the machine when called, so an edit shows at once. Only a list of bytes uses the range. */
export type Children = (start?: number, count?: number) => Item[];

/** Turns what the user has typed into an edit, or throws. */
export type Setter = (typed: string, evaluate: (expression: string) => Value) => StateEdit;

export interface Item {
  readonly name: string;
  readonly value: string;
  /** What it stands for in an expression, where that is not the number or the words that it shows. */
  readonly raw?: Value;
  /** Editors show it when the pointer rests on the name. */
  readonly type?: string;
  readonly evaluateName?: string;
  readonly memoryReference?: string;
  readonly children?: Children;
  /** The number of its children, if they are a list that an editor should fetch in parts. */
  readonly length?: number;
  readonly setter?: Setter;
  /** What a data breakpoint on it watches. */
  readonly watched?: WatchedData;
}

export function isWholeRegister({ watched }: Item): boolean {
  return watched?.kind === 'register' && watched.field === undefined;
}

/** For a number from 0 to `most`. `words` are other ways to write some of them. */
export function numberSetter(
  what: string,
  most: number,
  store: (machine: Machine, value: number) => void,
  words: Readonly<Record<number, string>> = {},
): Setter {
  return (typed, evaluate) => {
    const [named] = Object.entries(words).find(([, word]) => isSame(word, typed)) ?? [];
    const value = named ? Number(named) : between(what, 0, most).check(evaluate(typed));
    return (machine) => store(machine, value);
  };
}

function isSame(word: string, typed: string): boolean {
  return word.toLowerCase() === typed.toLowerCase().replace(/\s+/g, ' ');
}
