// Where host code needs a `pace`: between a transaction's command and its first receive.
import { Offset } from '../../hardware/registers';
import { registerIn } from '../semantics/constraints';
import type { SourceEdit } from '../diagnostic';
import { lineAbove } from '../edits';
import type { SequenceDefinition } from '../semantics/names';
import { isBlock, type Expression, type Name, type Statement } from '../parse/syntax';
import { expressionsOf, flatten, operandsOf } from '../parse/walk';

/** How far the host is with the sequence. */
type Stage = 'not-loaded' | 'loaded' | 'sent' | 'receiving';

export interface Pacing {
  readonly edits: readonly SourceEdit[];
  /** Each `load` has its `pace` then. Not so if another routine does the receiving. */
  readonly isComplete: boolean;
}

export function missingPaces({ references }: SequenceDefinition): Pacing {
  const edits = new Map<Statement, SourceEdit>();
  let isComplete = references.length > 0;
  for (const { file, name, within } of references) {
    const dues: Statement[] = [];
    follow(within?.body ?? [], name, 'not-loaded', dues);
    isComplete &&= dues.length > 0;
    for (const due of dues) if (due.kind !== 'pace') edits.set(due, lineAbove(file, due, 'pace'));
  }
  return { edits: [...edits.values()], isComplete };
}

/** Collects in `dues` the statement that follows each command of the `load` that has this name. */
function follow(block: readonly Statement[], load: Name, stage: Stage, dues: Statement[]): Stage {
  for (const statement of block) {
    if (statement.kind === 'load') {
      stage = statement.name === load ? 'loaded' : 'not-loaded';
    } else if (stage === 'sent' && (statement.kind === 'pace' || onlyReceives(statement))) {
      dues.push(statement);
      stage = 'receiving';
    } else if (isBlock(statement)) {
      const before: Stage = stage;
      const sides = [statement.body, ...(statement.kind === 'if' ? [statement.otherwise] : [])];
      const after = sides.map((side) => follow(side, load, before, dues));
      stage = after.includes('sent') ? 'sent' : after[0]!;
    } else if (
      stage === 'loaded' ? maySend(statement) : stage === 'receiving' && sends(statement)
    ) {
      stage = 'sent';
    }
  }
  return stage;
}

function sends(statement: Statement): boolean {
  if (statement.kind === 'write') return registerIn(statement.args[0])?.offset === Offset.tdr;
  return statement.kind === 'send';
}

function maySend(statement: Statement): boolean {
  return statement.kind === 'invoke' || sends(statement);
}

function onlyReceives(statement: Statement): boolean {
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
