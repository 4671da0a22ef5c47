// What the user is looking at, and what the panel's parts can do about it.
import { useEffect, useState } from 'preact/hooks';
import { counted } from '../../../server/src/protocol/panelsFacts';
import type { ByteRange, ChipUpdate, Watch } from '../../../server/src/protocol/panelsSeeprom';
import type { MemoryId } from '../../src/panels/messages';
import type { Tell } from '../common/chrome';
import { post, useHostMessages } from '../common/host';
import { clamp } from '../common/layout';
import { COPY_FORMATS } from './byteText';
import { findChange, unseen, type Direction } from './search';
import { selectedRange, selectionOf, type Selection } from './selection';
import { useShownMemory, type ShownMemory } from './shownMemory';

export interface Inspection {
  id: MemoryId;
  chip: ChipUpdate;
  memory: ShownMemory;
  /** Whether the bytes are laid out as ECC words. */
  ecc: boolean;
  following: boolean;
  selection: Selection;
  range: ByteRange;
  /** The address that the grid was last asked to bring into sight. */
  sight: { address: number };
  tell: Tell;
  choose: (id: Partial<MemoryId>) => void;
  setEcc: (ecc: boolean) => void;
  setFollowing: (following: boolean) => void;
  select: (selection: Selection) => void;
  show: (range: ByteRange) => void;
  showIn: (memoryReference: string, range: ByteRange) => void;
  showChange: (direction: Direction) => void;
  copy: (format: keyof typeof COPY_FORMATS) => void;
  write: (offset: number, bytes: number[]) => void;
}

/** `chips` is not empty. */
export function useInspection(
  chips: ChipUpdate[],
  hostEngine: number,
  watches: Watch[],
  tell: Tell,
): Inspection {
  const chipOf = (engine: number | undefined): ChipUpdate | undefined =>
    chips.find((chip) => chip.engine === engine);
  // Until the user chooses an engine, it is the latest with a SEEPROM that the program addressed.
  const [chosen, setChosen] = useState<Partial<MemoryId>>({});
  const [addressed, setAddressed] = useState(hostEngine);
  useEffect(() => {
    if (chipOf(hostEngine)) setAddressed(hostEngine);
  }, [hostEngine]);
  const chip = chipOf(chosen.engine) ?? chipOf(hostEngine) ?? chipOf(addressed) ?? chips[0]!;
  const id = { engine: chip.engine, space: chosen.space ?? 'array' };
  const memory = useShownMemory(chip.spaces[id.space], watches);

  const [ecc, setEcc] = useState(false);
  const [following, setFollowing] = useState(true);
  const [wanted, setWanted] = useState<Selection>({ anchor: 0, cursor: 0 });
  const [sight, setSight] = useState({ address: 0 });
  const inside = (address: number): number => clamp(address, 0, memory.size - 1);
  const selection = { anchor: inside(wanted.anchor), cursor: inside(wanted.cursor) };
  const range = selectedRange(selection);

  const choose = (change: Partial<MemoryId>): void => setChosen((old) => ({ ...old, ...change }));
  const select = (next: Selection): void => {
    setWanted(next);
    setSight({ address: next.cursor });
  };
  const show = (shown: ByteRange): void => select(selectionOf(shown));

  useHostMessages((message) => {
    if (message.type !== 'reveal') return;
    choose(message.memory);
    show({ start: message.offset, end: message.offset + message.count });
  });
  useEffect(() => {
    const address = memory.deviceAddress;
    if (following && address !== undefined) setSight({ address });
  }, [following, memory.deviceAddress, memory.memoryReference]);

  return {
    ...{ id, chip, memory, following, selection, range, sight },
    ...{ tell, choose, setEcc, setFollowing, select, show },
    ecc: ecc && id.space === 'array',
    showIn(memoryReference, shown): void {
      for (const { engine, spaces } of chips) {
        for (const space of ['array', 'security'] as const) {
          if (spaces[space].memoryReference === memoryReference) choose({ engine, space });
        }
      }
      show(shown);
    },
    showChange(direction): void {
      const change = unseen((from) => findChange(memory, from, direction), range, direction);
      if (change) show(change);
      else tell('Nothing has changed here since the run started.');
    },
    copy(format): void {
      const bytes = memory.now.subarray(range.start, range.end);
      post({ type: 'copy', text: COPY_FORMATS[format](bytes) });
      tell(`Copied ${counted(bytes.length, 'byte')}.`);
    },
    write(offset, bytes): void {
      const over = offset + bytes.length - memory.size;
      if (over > 0) tell(`That is ${counted(over, 'byte')} more than fits from here.`, true);
      else post({ type: 'write', memory: id, offset, bytes });
    },
  };
}
