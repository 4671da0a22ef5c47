// Under the grid: what the selection holds, and what can be done with it.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { partsHolding, pathText } from '../../../server/src/formats/images/outline';
import { addressText, rangeText } from '../../../server/src/hardware/imageLayout';
import { counted, hex } from '../../../server/src/hardware/notation';
import { WORD_BYTES } from '../../../server/src/hardware/word';
import { Button, TextField } from '../common/controls';
import { numbers } from '../common/layout';
import { bytesOf, integerOf, parseHex, type ByteOrder } from './byteText';
import { focusGrid } from './grid';
import { remarksOn } from './gridRow';
import type { Inspection } from './inspection';

const ORDER_NAMES: Record<ByteOrder, string> = { big: 'Big-endian', little: 'Little-endian' };

interface Props {
  inspection: Inspection;
  /** They follow the others on their line. */
  buttons?: ComponentChildren;
  children?: ComponentChildren;
}

export function Inspector({ inspection, buttons, children }: Props): VNode {
  const { memory, range, selection, canEdit, copy, write } = inspection;
  const { cursor } = selection;
  const byte = memory.now[cursor]!;
  const [place, about] = [placeOf(inspection), describe(inspection)];
  return (
    <section class="inspector" aria-label="Selection">
      <div class="clipped" title={`${place} ${about}`.trim()}>
        <b class="mono">{rangeText(range)}</b> <span class="place">{place}</span>{' '}
        <span class="quiet">{about}</span>
      </div>
      <div class="values" style={{ '--bytes': Math.min(range.end - range.start, WORD_BYTES) }}>
        <Value inspection={inspection} order="big" />
        <Value inspection={inspection} order="little" />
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
                disabled={!canEdit}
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
        {buttons}
      </div>
      {children}
    </section>
  );
}

function describe(inspection: Inspection): string {
  const { memory, words, range } = inspection;
  const length = range.end - range.start;
  if (length === 1) return remarksOn(inspection, range.start).join(', ');
  const isInOneWord = words.startOf(range.start) === words.startOf(range.end - 1);
  const verdict = isInOneWord ? words.verdictAt(memory.now, range.start) : undefined;
  const isBad = verdict?.kind === 'correctable' || verdict?.kind === 'uncorrectable';
  return counted(length, 'byte') + (isBad ? `, ${verdict.kind}: ${verdict.detail}` : '');
}

/** The name of what the selection is in, with its value if it is a keyword or a header's field. */
function placeOf({ outline, range }: Inspection): string {
  const path = partsHolding(outline, range);
  const part = path.at(-1);
  const hasValue = (part?.kind === 'keyword' || part?.kind === 'field') && part.detail !== '';
  return pathText(path) + (hasValue ? ` = ${part.detail}` : '');
}

interface ValueProps {
  inspection: Inspection;
  order: ByteOrder;
}

/** The selection as one number. Typing another writes it. */
function Value({ inspection, order }: ValueProps): VNode {
  const { memory, range, canEdit, write, tell } = inspection;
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
        readOnly={!fits || !canEdit}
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
