// Collects one routine's instructions.
import type { Program } from '../../../../language/program';
import type { SourceFile } from '../../../../language/parse/sourceFile';
import type { Expression, Scope } from '../../../../language/parse/syntax';
import type { Place, Span } from '../../../../language/textFile';
import { CompiledRoutine, type Instruction } from '../interpreter';

/** A place to jump to. An instruction may name one that is not yet bound. */
export interface JumpLabel {
  at: number;
}

/** An integer, as `NaN` would make V8 keep every instruction number as a float. */
const UNBOUND = -1;

export class Emitter {
  /** The slots of the locals that are sure to have a value at the next instruction. */
  readonly definedSlots = new Set<number>();
  /** By expression of this statement. Without it, a deep expression would be searched at each level. */
  readonly needsInstructions = new Map<Expression, boolean>();
  private readonly instructions: Instruction[] = [];
  private slotCount: number;
  private statement: Place;
  private starts = false;

  constructor(
    readonly program: Program,
    readonly file: SourceFile,
    private readonly scope: Scope,
    private readonly name: string,
  ) {
    this.slotCount = program.names.localsOf(scope).length;
    this.statement = file.place(scope);
  }

  /** The next instruction starts this statement. */
  begin(statement: Span): Place {
    this.starts = true;
    if (this.needsInstructions.size > 0) this.needsInstructions.clear();
    return (this.statement = this.file.place(statement));
  }

  emit(run: Instruction['run'], span?: Span): void {
    const { statement, starts } = this;
    this.instructions.push({
      run,
      name: this.name,
      isLibrary: this.program.sources.libraries.has(this.file),
      place: span ? this.file.place(span) : statement,
      statement,
      starts,
    });
    this.starts = false;
  }

  jump(to: JumpLabel): void {
    this.emit(({ call }) => (call.next = to.at));
  }

  newLabel(): JumpLabel {
    return { at: UNBOUND };
  }

  /** Points the label, or a new one, at the next instruction. */
  bindLabel(label = this.newLabel()): JumpLabel {
    label.at = this.instructions.length;
    return label;
  }

  /** A local with no name. */
  newSlot(): number {
    return this.slotCount++;
  }

  finish(): CompiledRoutine {
    return new CompiledRoutine(this.name, this.file, this.scope, this.instructions, this.slotCount);
  }
}
