// The program's own values: integers and byte strings.
import { counted, hex, hexBytes } from '../../hardware/notation';
import type { Value } from '../../language/semantics/values';
import type { Machine } from '../../runtime/machine';
import { hostValues, sequenceValues, type FrameContext } from '../evaluation';
import { numberSetter, type Item } from './item';

const BYTES_SHOWN = 32;
/** Of a client that asks for all of a long list. */
const MOST_ROWS = 10_000;

type Store = (machine: Machine, value: Value) => void;

/** `0x28 (40)`, or `4F 4B "OK"`. */
export function displayed(value: Value, mostBytes = BYTES_SHOWN): string {
  if (typeof value === 'bigint') {
    return value > 9n && value < 1n << 32n ? `${hex(value)} (${value})` : hex(value);
  }
  if (value.length === 0) return 'x""';
  const text = value.length <= mostBytes ? String.fromCharCode(...value) : '';
  return hexBytes(value, mostBytes) + (/^[ !#-~]{2,}$/.test(text) ? ` "${text}"` : '');
}

/** With `own`, it is a variable: its bytes are read anew each time, and can be set. */
export function valueItem(
  name: string,
  value: Value,
  own?: { readonly read: () => Value | undefined; readonly store: Store },
): Item {
  const item = { name, value: displayed(value), evaluateName: name };
  if (typeof value === 'bigint') return { ...item, type: 'integer' };
  const children = (start = 0, count = 0): Item[] => {
    const bytes = own?.read() ?? value;
    if (typeof bytes === 'bigint') return [];
    return Array.from(bytes.subarray(start, start + (count || MOST_ROWS)), (byte, row) => ({
      name: `[${start + row}]`,
      value: hex(byte, 2),
      evaluateName: `${name}[${start + row}]`,
      setter:
        own &&
        numberSetter('A byte', 0xff, (machine, next) =>
          own.store(machine, bytes.with(start + row, next)),
        ),
    }));
  };
  const { length } = value;
  return { ...item, type: counted(length, 'byte'), ...(length > 0 && { children, length }) };
}

/** A variable that has no value yet is left out. */
export function localItems(view: FrameContext): Item[] {
  const { machine, frame } = view;
  if (frame.slot) return fixedItems(sequenceValues(view));
  const depth = machine.interpreter.state.calls.indexOf(frame.call);
  return [...hostValues(view)].flatMap(([name, value], slot): Item[] => {
    if (value === undefined) return [];
    const store: Store = ({ interpreter }, next) =>
      (interpreter.state.calls[depth]!.locals[slot] = next);
    const item: Item = {
      ...valueItem(name, value, { read: () => frame.call.locals[slot], store }),
      datum: { kind: 'variable', owner: frame.call.code.name, name },
      setter(typed, evaluate) {
        const areBytes = typeof value !== 'bigint' && /^[\da-f]{2}(\s+[\da-f]{2})*$/i.test(typed);
        const next = evaluate(areBytes ? `x"${typed}"` : typed);
        return (edited) => store(edited, next);
      },
    };
    return [item];
  });
}

function fixedItems(values: Iterable<[string, Value | undefined]>): Item[] {
  return [...values].flatMap(([name, value]) =>
    value === undefined ? [] : valueItem(name, value),
  );
}
