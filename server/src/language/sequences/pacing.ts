// Where host code needs a `pace`: between a transaction's command and its first receive.
import { Offset } from '../../hardware/registers';
import { registerIn } from '../semantics/constraints';
import type { SourceEdit } from '../diagnostic';
import { lineAbove } from '../edits';
import type { SequenceDefinition } from '../semantics/names';
import { isBlock, isElseIf, type Expression, type Name, type Statement } from '../parse/syntax';
import type { SourceFile } from '../parse/sourceFile';
import { expressionsOf, flatten, operandsOf } from '../parse/walk';

/** How far host code has come with one transaction. */
type Phase = 'not-loaded' | 'loaded' | 'sent' | 'receiving';

export interface Pacing {
  readonly edits: readonly SourceEdit[];
  /** Whether the edits give every `load` its `pace`. They cannot if another routine receives. */
  readonly isComplete: boolean;
}

export function missingPaces(sequence: SequenceDefinition): Pacing {
  const { statements, isComplete } = afterEachCommand(sequence);
  const unpaced = [...statements].filter(([{ kind }]) => kind !== 'pace');
  return { edits: unpaced.map(([next, file]) => lineAbove(file, next, 'pace')), isComplete };
}

/** For each `load` of the sequence, the first statement after the command that paces or receives. */
export function afterEachCommand({ references }: SequenceDefinition): {
  statements: ReadonlyMap<Statement, SourceFile>;
  isComplete: boolean;
} {
  const statements = new Map<Statement, SourceFile>();
  let isComplete = references.length > 0;
  for (const { file, name, within } of references) {
    const found: Statement[] = [];
    follow(within?.body ?? [], name, 'not-loaded', found);
    isComplete &&= found.length > 0;
    for (const statement of found) statements.set(statement, file);
  }
  return { statements, isComplete };
}

/** Follows the transaction of the `load` whose name is `load`, and gives its phase after the block. */
function follow(block: readonly Statement[], load: Name, phase: Phase, found: Statement[]): Phase {
  for (const statement of block) {
    if (statement.kind === 'load') {
      phase = statement.name === load ? 'loaded' : 'not-loaded';
    } else if (phase === 'sent' && (statement.kind === 'pace' || onlyReceives(statement))) {
      found.push(statement);
      phase = 'receiving';
    } else if (isBlock(statement)) {
      const before: Phase = phase;
      const sides = [statement.body, ...(statement.kind === 'if' ? [statement.otherwise] : [])];
      const after = sides.map((side) => follow(side, load, before, found));
      phase = after.includes('sent') ? 'sent' : after[0]!;
    } else if (
      phase === 'loaded' ? maySend(statement) : phase === 'receiving' && sends(statement)
    ) {
      phase = 'sent';
    }
  }
  return phase;
}

function sends(statement: Statement): boolean {
  if (statement.kind === 'write') return registerIn(statement.args[0])?.offset === Offset.tdr;
  return statement.kind === 'send';
}

function maySend(statement: Statement): boolean {
  return statement.kind === 'invoke' || sends(statement);
}

function onlyReceives(statement: Statement): boolean {
  // A line above an `else if` would belong to the branch before it, so the search goes on inside.
  if (isElseIf(statement)) return false;
  const all = flatten([statement]);
  const steers = all.some((one) => one.kind === 'load' || one.kind === 'pace' || sends(one));
  return !steers && all.some((one) => waitsForRdr(one) || expressionsOf(one).some(readsRdr));
}

function waitsForRdr(statement: Statement): boolean {
  return statement.kind === 'wait' && statement.condition.text.toLowerCase() === 'rdr_full';
}

function readsRdr(expression: Expression): boolean {
  if (expression.kind === 'call') {
    const name = expression.name.text.toLowerCase();
    if (name === 'recv') return true;
    if (name === 'read' && registerIn(expression.args[0])?.offset === Offset.rdr) return true;
  }
  return operandsOf(expression).some(readsRdr);
}
