// The Locals scope.
import type { Value } from '../../language/semantics/values';
import { hostValues, sequenceValues, type FrameContext } from '../evaluation';
import type { Item } from './item';
import { valueItem, type Store } from './values';

/** A variable that has no value yet is left out. */
export function localItems(context: FrameContext): Item[] {
  const { machine, frame } = context;
  if (frame.slot) return readOnlyItems(sequenceValues(context));
  const depth = machine.interpreter.state.calls.indexOf(frame.call);
  return [...hostValues(context)].flatMap(([name, value], slot): Item[] => {
    if (value === undefined) return [];
    const store: Store = ({ interpreter }, next) =>
      (interpreter.state.calls[depth]!.locals[slot] = next);
    const item: Item = {
      ...valueItem(name, value, { read: () => frame.call.locals[slot], store }),
      watched: { kind: 'variable', owner: frame.call.code.name, name },
      setter(typed, evaluate) {
        const areBytes = typeof value !== 'bigint' && /^[\da-f]{2}(\s+[\da-f]{2})*$/i.test(typed);
        const next = evaluate(areBytes ? `x"${typed}"` : typed);
        return (edited) => store(edited, next);
      },
    };
    return [item];
  });
}

function readOnlyItems(values: Iterable<[string, Value | undefined]>): Item[] {
  return [...values].flatMap(([name, value]) =>
    value === undefined ? [] : valueItem(name, value),
  );
}
