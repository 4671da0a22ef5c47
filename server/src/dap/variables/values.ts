// The program's own values: integers and byte strings.
import { counted, hex, hexBytes } from '../../hardware/notation';
import type { Value } from '../../language/semantics/values';
import type { Machine } from '../../runtime/machine';
import { numberSetter, type Item } from './item';

const BYTES_SHOWN = 32;
const COLUMNS_PER_BYTE = 3;
/** A client that asks for all of a longer list gets these, and then a row that holds the rest. */
const MOST_ROWS = 10_000;

export type Store = (machine: Machine, value: Value) => void;

/** `0x28 (40)`, or `4F 4B "OK"`. Text that is too long to show both ways is shown as text alone. */
export function displayed(value: Value, mostBytes = BYTES_SHOWN): string {
  if (typeof value === 'bigint') {
    return value > 9n && value < 1n << 32n ? `${hex(value)} (${value})` : hex(value);
  }
  if (value.length === 0) return 'x""';
  const text = value.length <= mostBytes * COLUMNS_PER_BYTE ? String.fromCharCode(...value) : '';
  if (!/^[ !#-~]{2,}$/.test(text)) return hexBytes(value, mostBytes);
  return value.length <= mostBytes ? `${hexBytes(value, mostBytes)} "${text}"` : `"${text}"`;
}

/** `own` is given for a variable, whose bytes are then read afresh each time and can be set. */
export function valueItem(
  name: string,
  value: Value,
  own?: { readonly read: () => Value | undefined; readonly store: Store },
): Item {
  const item = { name, value: displayed(value), raw: value, evaluateName: name };
  if (typeof value === 'bigint') return { ...item, type: 'integer' };
  const children = (start = 0, count = 0): Item[] => {
    const bytes = own?.read() ?? value;
    if (typeof bytes === 'bigint') return [];
    const end = start + (count || MOST_ROWS);
    const rows = Array.from(bytes.subarray(start, end), (byte, row): Item => ({
      name: `[${start + row}]`,
      value: hex(byte, 2),
      evaluateName: `${name}[${start + row}]`,
      setter:
        own &&
        numberSetter('A byte', 0xff, (machine, next) =>
          own.store(machine, bytes.with(start + row, next)),
        ),
    }));
    if (count || end >= bytes.length) return rows;
    const rest: Item = {
      name: `[${end}..${bytes.length - 1}]`,
      value: `${bytes.length - end} more`,
      evaluateName: `slice(${name}, ${end}, ${bytes.length - end})`,
      children: (from = 0, wanted) => children(end + from, wanted),
    };
    return [...rows, rest];
  };
  const { length } = value;
  return { ...item, type: counted(length, 'byte'), ...(length > 0 && { children, length }) };
}
