// The top level of the Variables view, and the row that a name or a path stands for.
import { registerNamed } from '../../hardware/registers';
import { showValue } from '../../language/semantics/values';
import {
  evaluate,
  hardwareItem,
  hardwareRows,
  hostValues,
  isProgramName,
  type FrameContext,
} from '../evaluation';
import { isWholeRegister, type Children, type Item } from './item';
import { localItems } from './locals';

export interface VariableScope {
  readonly name: string;
  readonly hint?: 'locals' | 'registers';
  readonly children: Children;
}

/** Editors expand the first scope, so Sequencer comes first in the sequencer's frame. */
export function scopesOf(context: FrameContext): VariableScope[] {
  const hardware = hardwareRows(context).map(({ name, children }): VariableScope => ({
    name,
    hint: name === 'Registers' ? 'registers' : undefined,
    children: children!,
  }));
  // A log or a C driver has no variables that the simulator can see.
  if (context.frame.isOutside && !context.frame.slot) return hardware;
  const locals: VariableScope = {
    name: 'Locals',
    hint: 'locals',
    children: () => localItems(context),
  };
  return hardware.toSpliced(context.frame.slot ? 1 : 0, 0, locals);
}

/** The row that this whole expression names, if it does: `data`, `read(tdr)`, `device.kind`. */
export function itemNamed(expression: string, context: FrameContext): Item | undefined {
  const [, register = ''] = /^read\s*\(\s*(\w+)\s*\)$/i.exec(expression) ?? [];
  if (registerNamed(register)) return hardwareItem(`registers.${register}`, context);
  const [, list, position] = /^(.+)\[(\d+)\]$/.exec(expression) ?? [];
  if (list) {
    const rows = itemNamed(list, context)?.children?.(Number(position), 1);
    return rows?.find(({ name }) => name === `[${position}]`);
  }
  if (!isProgramName(expression, context)) return hardwareItem(expression, context);
  const local = localItems(context).find(({ name }) => name === expression);
  if (local || !hostValues(context).has(expression)) return local;
  // It has no value yet, or belongs to the routine below the sequencer's frame.
  const owner = context.frame.call.code.name;
  return { name: expression, value: '', watched: { kind: 'variable', owner, name: expression } };
}

/** An expression's value as plain text. A register has all its 16 digits. */
export function printed(
  expression: string,
  context: FrameContext,
  showBytes: (bytes: Uint8Array) => string,
): string {
  const item = isProgramName(expression, context) ? undefined : itemNamed(expression, context);
  if (item && isWholeRegister(item)) return item.value;
  const value = evaluate(expression, context);
  if (typeof value === 'bigint') return showValue(value);
  return item && item.raw === undefined ? item.value : showBytes(value);
}
