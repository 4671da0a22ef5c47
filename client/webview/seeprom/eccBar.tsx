import type { VNode } from 'preact';
import { safelyCorrectable, type EccReport } from '../../../server/src/formats/images/eccCheck';
import { counted, listed } from '../../../server/src/hardware/notation';
import { Button, Icon } from '../common/controls';
import { usePanelKeys } from '../common/keys';
import { badWords } from './eccWords';
import type { Inspection } from './inspection';
import { nextRange, type Direction } from './search';

/** The count of bad ECC words, and what can be done about them. */
export function EccBar({ inspection }: { inspection: Inspection }): VNode | null {
  const { memory, contents, options, range, canEdit, setOptions, show, tell } = inspection;
  const report = contents.ecc;
  const hasBadWords = Boolean(report?.correctable.length || report?.uncorrectable.length);

  const showBadWord = (direction: Direction): void => {
    const word = nextRange(badWords(report), range, direction);
    if (word) show(word);
    else
      tell(
        report ? 'No word is bad.' : 'No word is checked here. Turn on the ECC view to check them.',
      );
  };
  const correctAll = (): void => {
    const words = safelyCorrectable(memory.now, report!);
    const left = report!.correctable.length - words.length;
    if (words.length > 0) inspection.edit({ type: 'correct', words });
    const why = ` Left ${left} alone, in data that seems to have no check bytes.`;
    tell(`Corrected ${counted(words.length, 'word')}.${left > 0 ? why : ''}`);
  };
  usePanelKeys({ F8: () => showBadWord(1), 'Shift+F8': () => showBadWord(-1) });

  if (!options.ecc && !report?.words) return null;
  const icon = report?.uncorrectable.length ? 'error' : hasBadWords ? 'warning' : 'check';
  return (
    <div class="bar summary" role="group" aria-label="ECC words">
      <span>
        <Icon name={report?.words ? icon : 'info'} /> {summaryOf(report)}
      </span>
      {hasBadWords && (
        <span class="group">
          <Button
            label="Previous bad word (Shift+F8)"
            icon="chevron-up"
            onClick={() => showBadWord(-1)}
          />
          <Button label="Next bad word (F8)" icon="chevron-down" onClick={() => showBadWord(1)} />
          <Button
            label="Correct all that can be corrected"
            text="Correct all"
            disabled={!canEdit || report?.correctable.length === 0}
            onClick={correctAll}
          />
        </span>
      )}
      {options.ecc && (
        <span class="group far">
          <Button
            label="Check everywhere, and not only where the layout has check bytes"
            text="Check everywhere"
            pressed={options.eccEverywhere}
            onClick={() => setOptions({ eccEverywhere: !options.eccEverywhere })}
          />
          <Button
            label="Keep the check byte right when a word is edited"
            text="Keep check byte"
            pressed={options.keepCheckBytes}
            onClick={() => setOptions({ keepCheckBytes: !options.keepCheckBytes })}
          />
        </span>
      )}
    </div>
  );
}

function summaryOf(report: EccReport | undefined): string {
  if (!report) return 'Nothing here is known to have check bytes';
  const { words, correctable, uncorrectable } = report;
  if (words === 0) return 'Every ECC word is erased';
  const counts = Object.entries({ uncorrectable, correctable })
    .filter(([, addresses]) => addresses.length > 0)
    .map(([kind, addresses]) => `${addresses.length} ${kind}`);
  return `${counted(words, 'ECC word')}: ${listed(counts, 'and') || 'all clean'}`;
}
