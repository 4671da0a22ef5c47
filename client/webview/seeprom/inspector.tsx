// Under the grid: what the selection holds, and what can be done with it.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { CODEWORD_BYTES, counted, hex, WORD_BYTES } from '../../../server/src/protocol/panelsFacts';
import type { Watch } from '../../../server/src/protocol/panelsSeeprom';
import { Button, TextField } from '../common/controls';
import { numbers } from '../common/layout';
import { bytesOf, integerOf, parseHex, type ByteOrder } from './byteText';
import { verdictAt } from './eccWords';
import { focusGrid } from './grid';
import type { Inspection } from './inspection';
import { addressText, rangeText } from './selection';
import { remarksAt } from './shownMemory';
import { WatchList, WatchToggles } from './watches';

const ORDER_NAMES: Record<ByteOrder, string> = { big: 'Big-endian', little: 'Little-endian' };

interface Props {
  inspection: Inspection;
  isLive: boolean;
  /** Those of every memory. */
  watches: Watch[];
}

export function Inspector({ inspection, isLive, watches }: Props): VNode {
  const { memory, range, selection, copy, write } = inspection;
  const { cursor } = selection;
  const byte = memory.now[cursor]!;
  const about = describe(inspection);
  return (
    <section class="inspector" aria-label="Selection">
      <div class="clipped" title={about}>
        <b class="mono">{rangeText(range)}</b> <span class="quiet">{about}</span>
      </div>
      <div class="values" style={{ '--bytes': Math.min(range.end - range.start, WORD_BYTES) }}>
        <Value inspection={inspection} order="big" isLive={isLive} />
        <Value inspection={inspection} order="little" isLive={isLive} />
      </div>
      <div class="bar">
        <span class="group bits mono">
          <span class="caption">Flip</span>
          {numbers(0, 8).map((bit) => {
            const mask = 0x80 >> bit;
            return (
              <Button
                label={`Flip bit ${hex(mask, 2)} of ${addressText(cursor)}`}
                text={byte & mask ? '1' : '0'}
                disabled={!isLive}
                onClick={() => write(cursor, [byte ^ mask])}
              />
            );
          })}
        </span>
        <span class="group">
          <span class="caption">Copy</span>
          <Button label="Copy as hex (Ctrl+C)" text="hex" onClick={() => copy('hex')} />
          <Button label="Copy as a C array" text="C" onClick={() => copy('c')} />
          <Button label="Copy as a byte string" text={'x"…"'} onClick={() => copy('literal')} />
        </span>
        <WatchToggles inspection={inspection} watches={watches} />
      </div>
      <WatchList inspection={inspection} watches={watches} />
    </section>
  );
}

function describe({ memory, range, selection: { cursor }, ecc }: Inspection): string {
  const length = range.end - range.start;
  if (length > 1) return counted(length, 'byte');
  const verdict = ecc ? verdictAt(memory.now, cursor - (cursor % CODEWORD_BYTES)) : undefined;
  return [...(verdict ? [verdict.detail] : []), ...remarksAt(memory, cursor)].join(', ');
}

interface ValueProps {
  inspection: Inspection;
  order: ByteOrder;
  isLive: boolean;
}

/** The selection as one number. Typing another writes it. */
function Value({ inspection, order, isLive }: ValueProps): VNode {
  const { memory, range, write, tell } = inspection;
  const [draft, setDraft] = useState<string>();
  const length = range.end - range.start;
  const fits = length <= WORD_BYTES;
  const value = fits ? integerOf(memory.now.subarray(range.start, range.end), order) : undefined;

  const commit = (): void => {
    if (draft === undefined) return;
    const typed = parseHex(draft);
    const bytes = typed === undefined ? undefined : bytesOf(typed, length, order);
    if (!bytes) return tell(`Type a hex number that fits ${counted(length, 'byte')}.`, true);
    write(range.start, bytes);
    setDraft(undefined);
  };

  return (
    <>
      <span class="caption">{ORDER_NAMES[order]}</span>
      <TextField
        label={`${ORDER_NAMES[order]} value`}
        placeholder={`up to ${WORD_BYTES} bytes`}
        value={draft ?? (value === undefined ? '' : hex(value, 2 * length))}
        readOnly={!fits || !isLive}
        keys={{ Enter: commit, Escape: focusGrid }}
        onInput={setDraft}
        onBlur={() => setDraft(undefined)}
      />
      <span class="mono quiet clipped" title={value?.toString()}>
        {value !== undefined && `= ${value}`}
      </span>
    </>
  );
}
