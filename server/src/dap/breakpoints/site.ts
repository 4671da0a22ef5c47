// What a breakpoint waits for.
import type { Field } from '../../hardware/registers';
import type { Word } from '../../hardware/word';
import type { Place } from '../../language/textFile';
import type { Scope } from '../../language/parse/syntax';
import type { Machine } from '../../runtime/machine';
import type { Watch } from '../../protocol/panelsSeeprom';
import type { MemoryName } from '../memory';
import type { SourceLocation } from '../sources';

export type AccessType = Watch['access'];

export interface LineSite {
  readonly kind: 'line';
  readonly place: Place;
  readonly isOpcode: boolean;
}

/** A line of a log or of a C driver. */
export interface OutsideLineSite {
  readonly kind: 'outside-line';
  /** The file's `pathKey`. */
  readonly file: string;
  /** Counted from 0. */
  readonly line: number;
}

/** A function of a C driver. */
export interface OutsideFunctionSite {
  readonly kind: 'outside-function';
  readonly name: string;
}

export interface OpcodeSite {
  readonly kind: 'opcode';
  readonly index: number;
  /** If given, only a sequence with this name, or with these opcodes, is stopped in. */
  readonly name?: string;
  readonly seq?: Word;
}

export interface MemorySite {
  readonly kind: 'memory';
  readonly memory: MemoryName;
  readonly offset: number;
  readonly count: number;
  readonly access: AccessType;
}

export interface RegisterSite {
  readonly kind: 'register';
  readonly engine: number;
  readonly offset: number;
  readonly field: Field | undefined;
  readonly access: AccessType;
}

export interface VariableSite {
  readonly kind: 'variable';
  readonly scope: Scope;
  readonly slot: number;
  readonly name: string;
}

export type BreakpointSite =
  | LineSite
  | OutsideLineSite
  | OutsideFunctionSite
  | { readonly kind: 'routine'; readonly scope: Scope }
  | OpcodeSite
  | MemorySite
  | RegisterSite
  | VariableSite;

export interface Binding {
  readonly site: BreakpointSite;
  /** Where the editor is to show it. */
  readonly location?: Partial<SourceLocation>;
}

/** Finds the site anew for each run, or before there is one. Throws a `RequestError` if it has none. */
export type Locator = (machine: Machine | undefined) => Binding;
