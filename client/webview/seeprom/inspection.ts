// What the user is looking at, and what the page's parts can do about it.
import { useMemo, useState } from 'preact/hooks';
import { contentsOf, type ImageContents } from '../../../server/src/formats/images/contents';
import { outlineOf, type ImagePart } from '../../../server/src/formats/images/outline';
import type { ByteRange } from '../../../server/src/hardware/imageLayout';
import { counted } from '../../../server/src/hardware/notation';
import type { ByteEdit } from '../../src/panels/byteEdit';
import type { Tell } from '../common/chrome';
import { post, useHostMessages } from '../common/host';
import { clamp } from '../common/layout';
import { COPY_FORMATS } from './byteText';
import { useComparison, type Comparison } from './comparison';
import { WordLayout } from './eccWords';
import { findChange, unseen, type Direction } from './search';
import { selectedRange, selectionOf, type Selection } from './selection';
import type { ShownMemory } from './shownMemory';

/** What the live panel or the file editor gives the page to show. */
export interface ShownImage {
  memory: ShownMemory;
  /** For a screen reader. */
  label: string;
  /** The engine whose regions it has. Without it, the contents tell. */
  engine?: number;
  /** False for a security register, which holds no image. */
  holdsImage: boolean;
  canEdit: boolean;
  edit: (edit: ByteEdit) => void;
  tell: Tell;
}

export interface ViewOptions {
  /** Whether the bytes are laid out as ECC words. */
  ecc: boolean;
  eccEverywhere: boolean;
  keepCheckBytes: boolean;
  outline: boolean;
}

export interface Inspection extends ShownImage {
  options: ViewOptions;
  contents: ImageContents;
  outline: ImagePart[];
  words: WordLayout;
  comparison: Comparison | undefined;
  selection: Selection;
  range: ByteRange;
  /** The address that the grid was last asked to bring into sight. */
  sight: { address: number };
  setOptions: (options: Partial<ViewOptions>) => void;
  select: (selection: Selection) => void;
  show: (range: ByteRange) => void;
  scrollTo: (address: number) => void;
  /** Goes to the next difference in a comparison, and otherwise to the next change. */
  showChange: (direction: Direction) => void;
  copy: (format: keyof typeof COPY_FORMATS) => void;
  write: (offset: number, bytes: number[]) => void;
}

export function useInspection(subject: ShownImage): Inspection {
  const { memory, engine, holdsImage, tell } = subject;
  const [chosen, setChosen] = useState<Partial<ViewOptions>>({});
  const byLayout = useMemo(() => contentsOf(memory.now, { engine }), [memory.now, engine]);
  // Until the user chooses, the options follow whether the bytes have a structure to go by.
  const hasStructure = Boolean(byLayout.xip ?? byLayout.vpd);
  const ecc = holdsImage && chosen.ecc === true;
  const options: ViewOptions = {
    ecc,
    eccEverywhere: ecc && (chosen.eccEverywhere ?? !hasStructure),
    keepCheckBytes: ecc && chosen.keepCheckBytes === true,
    outline: holdsImage && (chosen.outline ?? hasStructure),
  };
  const { eccEverywhere } = options;
  const contents = useMemo(
    () => (eccEverywhere ? contentsOf(memory.now, { engine, eccEverywhere }) : byLayout),
    [byLayout, eccEverywhere],
  );
  const outline = useMemo(() => outlineOf(memory.now, byLayout), [byLayout]);
  const words = new WordLayout(contents.ecc?.ranges);
  const comparison = useComparison(memory.now);

  const [wanted, setWanted] = useState<Selection>({ anchor: 0, cursor: 0 });
  const [sight, setSight] = useState({ address: 0 });
  const inside = (address: number): number => clamp(address, 0, memory.size - 1);
  const selection = { anchor: inside(wanted.anchor), cursor: inside(wanted.cursor) };
  const range = selectedRange(selection);
  const scrollTo = (address: number): void => setSight({ address });
  const select = (next: Selection): void => {
    setWanted(next);
    scrollTo(next.cursor);
  };
  const show = (shown: ByteRange): void => select(selectionOf(shown));
  useHostMessages((message) => {
    if (message.type === 'reveal')
      show({ start: message.offset, end: message.offset + message.count });
  });

  return {
    ...subject,
    ...{ options, contents, outline, words, comparison, selection, range, sight },
    ...{ select, show, scrollTo },
    setOptions: (change) => setChosen((old) => ({ ...old, ...change })),
    showChange(direction): void {
      const { now, size } = memory;
      const others = comparison ? [comparison.bytes] : [memory.atStart, memory.atLastStop];
      const differs = (at: number): boolean => others.some((other) => other[at] !== now[at]);
      const change = unseen((from) => findChange(size, differs, from, direction), range, direction);
      if (change) show(change);
      else if (comparison) tell('No byte differs.');
      else if (memory.source === 'file') tell('Nothing has changed since the file was saved.');
      else tell('Nothing has changed here since the run started.');
    },
    copy(format): void {
      const bytes = memory.now.subarray(range.start, range.end);
      post({ type: 'copy', text: COPY_FORMATS[format](bytes) });
      tell(`Copied ${counted(bytes.length, 'byte')}.`);
    },
    write(offset, bytes): void {
      const last = offset + bytes.length - 1;
      if (last >= memory.size) {
        return tell(
          `That is ${counted(last + 1 - memory.size, 'byte')} more than fits from here.`,
          true,
        );
      }
      if (!options.keepCheckBytes || !(words.isChecked(offset) || words.isChecked(last))) {
        return subject.edit({ type: 'write', offset, bytes });
      }
      const wordOrigin = words.originOf(offset);
      if (words.isChecked(offset) && words.isChecked(last) && words.originOf(last) === wordOrigin) {
        subject.edit({ type: 'write', offset, bytes, wordOrigin });
      } else tell('Only some of those bytes have check bytes. Edit the two parts apart.', true);
    },
  };
}
