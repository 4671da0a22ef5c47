// Moving, selecting and typing in the grid.
import type { HTMLAttributes } from 'preact';
import { useState } from 'preact/hooks';
import { post } from '../common/host';
import { claim, dispatchKey, type KeyMap } from '../common/keys';
import { rowsPerPage } from '../common/virtualRows';
import { parseBytes } from './byteText';
import type { Inspection } from './inspection';
import type { RowLayout } from './rowLayout';
import { oneByte } from './selection';

export const ROW_HEIGHT = 20;

export type Column = 'hex' | 'text';

export interface Typing {
  column: Column;
  /** The first digit of a byte, which waits for its second. */
  digit?: string;
}

export function useGridInput(
  inspection: Inspection,
  rows: RowLayout,
): [Typing, HTMLAttributes<HTMLDivElement>] {
  const { memory, words, options, selection, range, select, show, write, tell } = inspection;
  const { columns } = rows;
  const { anchor, cursor } = selection;
  const [{ column, digit }, setTyping] = useState<Typing>({ column: 'hex' });
  const last = memory.size - 1;

  const moveTo = (address: number, extend: boolean): void => {
    setTyping({ column });
    select({ anchor: extend ? anchor : address, cursor: address });
  };

  const movementKeys = (pageBytes: number): KeyMap => {
    const row = rows.rangeOf(rows.rowOf(cursor));
    const targets = {
      ArrowLeft: cursor - 1,
      ArrowRight: cursor + 1,
      ArrowUp: cursor < columns ? cursor : cursor - columns,
      ArrowDown: cursor + columns > last ? cursor : cursor + columns,
      PageUp: cursor - pageBytes,
      PageDown: cursor + pageBytes,
      Home: row.start,
      End: row.end - 1,
      'Ctrl+Home': 0,
      'Ctrl+End': last,
    };
    const keys: KeyMap = {};
    for (const [key, address] of Object.entries(targets)) {
      keys[key] = (): void => moveTo(address, false);
      keys[key.replace(/\w+$/, 'Shift+$&')] = (): void => moveTo(address, true);
    }
    return keys;
  };

  /** While check bytes are kept right, data flows round them. Gives the address to go on at. */
  const place = (start: number, data: Iterable<number>): number => {
    const bytes: number[] = [];
    const isKept = (address: number): boolean =>
      options.keepCheckBytes && words.isChecked(address) && words.isCheckByte(address);
    for (const byte of data) {
      bytes.push(byte);
      if (isKept(start + bytes.length)) bytes.push(0);
    }
    if (bytes.length > 0) write(start, bytes);
    return start + bytes.length;
  };
  const enter = (bytes: Iterable<number>): void => moveTo(place(cursor, bytes), false);

  const type = (key: string): void => {
    if (column === 'text') enter(new TextEncoder().encode(key));
    else if (!/^[\da-f]$/i.test(key)) tell('Type hex digits here, or press Enter to type text.');
    else if (digit) enter([parseInt(digit + key, 16)]);
    else {
      show(oneByte(cursor));
      setTyping({ column, digit: key.toUpperCase() });
    }
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const handled = dispatchKey(event, {
      ...movementKeys(columns * rowsPerPage(event, ROW_HEIGHT)),
      Enter: () => setTyping({ column: column === 'hex' ? 'text' : 'hex' }),
      Escape: () => moveTo(cursor, false),
      Backspace: () => moveTo(digit ? cursor : cursor - 1, false),
      'Ctrl+a': () => show({ start: 0, end: memory.size }),
      'Ctrl+c': () => inspection.copy('hex'),
      'Ctrl+z': () => post({ type: 'undo' }),
      'Ctrl+y': () => post({ type: 'redo' }),
      'Ctrl+Shift+z': () => post({ type: 'redo' }),
    });
    // AltGr, which types `@` and `\` on many keyboards, is reported as Ctrl and Alt.
    if (handled || event.key.length > 1 || event.metaKey || event.ctrlKey !== event.altKey) return;
    claim(event);
    type(event.key);
  };

  const onPaste = (event: ClipboardEvent): void => {
    claim(event);
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const bytes = column === 'hex' ? parseBytes(text) : new TextEncoder().encode(text);
    if (bytes) place(range.start, bytes);
    else tell('The clipboard holds no hex bytes. To paste it as text, press Enter first.', true);
  };

  const point = (event: PointerEvent, extend: boolean): void => {
    const { address, column: pointed } = (event.target as HTMLElement).dataset;
    if (address === undefined || event.buttons !== 1) return;
    moveTo(Number(address), extend);
    if (!extend) setTyping({ column: pointed as Column });
  };

  return [
    { column, digit },
    {
      onKeyDown,
      onPaste,
      onPointerDown: (event) => point(event, event.shiftKey),
      onPointerOver: (event) => point(event, true),
      onBlur: () => setTyping({ column }),
    },
  ];
}
