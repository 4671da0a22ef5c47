import type { EccMode, Field } from '../../hardware/registers';
import type { Word } from '../../hardware/word';
import type { SequenceDefinition } from '../semantics/names';
import type { Directive, OpcodeLine } from '../parse/syntax';
import type { Place, Span } from '../textFile';
import type { Value } from '../semantics/values';

/** What `load` puts into a controller. */
export interface Configuration {
  readonly seq: Word;
  readonly counter: Word;
  /** Absent if the sequence leaves it alone. */
  readonly mm: Word | undefined;
  readonly ecc: EccMode;
}

export interface Slot {
  readonly line: OpcodeLine;
  /** Absent if the line has an error. */
  readonly byte: number | undefined;
}

/** A field of `counter` or `mm`, and the text that set it. */
export interface Setting {
  readonly field: Field;
  readonly directive: Directive;
  /** The option, or the whole directive. */
  readonly span: Span;
}

/** A sequence with one set of arguments, as register values. It is immutable. */
export class Assembly {
  constructor(
    readonly sequence: SequenceDefinition,
    /** The arguments, with defaults filled in. An argument that has an error is `undefined`. */
    readonly args: readonly (Value | undefined)[],
    /** The opcodes as written. There may be fewer than eight, or too many. */
    readonly slots: readonly Slot[],
    readonly settings: readonly Setting[],
    /** Absent if an error keeps the sequence from being encoded. */
    readonly configuration: Configuration | undefined,
  ) {}

  get name(): string {
    return this.sequence.name.text;
  }

  /** The line of an opcode. An unused slot holds `stop`, and is placed on the sequence's `end`. */
  placeOf(index: number): Place {
    const { file, node } = this.sequence;
    return file.place(this.slots[index]?.line ?? node.close ?? node.name);
  }
}
