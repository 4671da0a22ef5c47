// Go to an address, and search.
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { addressText, type ByteRange } from '../../../server/src/hardware/imageLayout';
import { hexBytes } from '../../../server/src/hardware/notation';
import { Button, TextField } from '../common/controls';
import { usePanelKeys } from '../common/keys';
import { parseHex, parsePattern } from './byteText';
import { focusGrid } from './grid';
import type { Inspection } from './inspection';
import { findBytes, findData, unseen, type Direction } from './search';
import { oneByte } from './selection';

export function Finder({ inspection }: { inspection: Inspection }): VNode {
  const { memory, words, range, show, tell } = inspection;
  const { ecc } = inspection.options;
  const [address, setAddress] = useState('');
  const [query, setQuery] = useState('');
  const addressField = useRef<HTMLInputElement>(null);
  const queryField = useRef<HTMLInputElement>(null);

  const goTo = (): void => {
    const value = parseHex(address);
    const last = ecc ? words.logicalAddress(memory.size - 1) : memory.size - 1;
    if (value === undefined || value > last) {
      tell(`Type an address in hex, from 0 to ${addressText(last)}.`, true);
      return;
    }
    tell('');
    show(oneByte(ecc ? words.chipAddress(Number(value)) : Number(value)));
    focusGrid();
  };

  const search = (direction: Direction): void => {
    if (query === '') return queryField.current?.focus();
    const { bytes, isText } = parsePattern(query);
    const find = (from: number): ByteRange | undefined =>
      ecc
        ? findData(memory.now, bytes, from, direction, words)
        : findBytes(memory.now, bytes, from, direction);
    const match = unseen(find, range, direction);
    if (match) {
      show(match);
      tell(`Found at ${addressText(match.start)}.`);
    } else if (isText) tell('That text is not here.', true);
    else tell(`The bytes ${hexBytes(bytes, 8)} are not here. For text, use quotes.`, true);
  };

  const enter = (field: HTMLInputElement | null): void => {
    field?.focus();
    field?.select();
  };
  usePanelKeys({
    'Ctrl+g': () => enter(addressField.current),
    'Ctrl+f': () => enter(queryField.current),
    F3: () => search(1),
    'Shift+F3': () => search(-1),
    F7: () => inspection.showChange(1),
    'Shift+F7': () => inspection.showChange(-1),
  });

  return (
    <div class="bar finder">
      <TextField
        label="Go to address (Ctrl+G)"
        placeholder={ecc ? 'Go to logical address' : 'Go to address'}
        value={address}
        inputRef={addressField}
        keys={{ Enter: goTo, Escape: focusGrid }}
        onInput={setAddress}
      />
      <span class="group">
        <TextField
          label="Find bytes or text (Ctrl+F)"
          placeholder={'Find bytes (12 AB) or "text"'}
          value={query}
          inputRef={queryField}
          keys={{ Enter: () => search(1), 'Shift+Enter': () => search(-1), Escape: focusGrid }}
          onInput={setQuery}
        />
        <Button label="Previous match (Shift+F3)" icon="chevron-up" onClick={() => search(-1)} />
        <Button label="Next match (F3)" icon="chevron-down" onClick={() => search(1)} />
      </span>
    </div>
  );
}
