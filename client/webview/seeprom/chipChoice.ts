// Which memory of which chip the live panel shows.
import { useEffect, useState } from 'preact/hooks';
import { DEFAULT_SELECT } from '../../../server/src/hardware/board';
import type { ChipUpdate } from '../../../server/src/protocol/panelsSeeprom';
import { isSameChip } from '../../src/panels/chips';
import type { MemoryId } from '../../src/panels/seepromMessages';
import { useHostMessages } from '../common/host';

export interface ChipChoice {
  id: MemoryId;
  chip: ChipUpdate;
  choose: (id: Partial<MemoryId>) => void;
}

/** `chips` is not empty. */
export function useChipChoice(chips: ChipUpdate[], hostEngine: number): ChipChoice {
  const chipOn = (engine: number): ChipUpdate | undefined =>
    chips.find((chip) => chip.engine === engine && chip.wasSelectedLast) ??
    chips.find((chip) => chip.engine === engine);
  // Until the user chooses a chip, it is on the latest engine with one that the program addressed.
  const [chosen, setChosen] = useState<Partial<MemoryId>>({});
  const [addressed, setAddressed] = useState(hostEngine);
  useEffect(() => {
    if (chipOn(hostEngine)) setAddressed(hostEngine);
  }, [hostEngine]);
  const choose = (change: Partial<MemoryId>): void => setChosen((old) => ({ ...old, ...change }));
  useHostMessages((message) => {
    if (message.type === 'reveal' && message.memory) choose(message.memory);
  });

  const chip =
    chips.find((one) => isSameChip(one, chosen)) ??
    chipOn(hostEngine) ??
    chipOn(addressed) ??
    chips[0]!;
  const { engine, select } = chip;
  return { id: { engine, select, space: chosen.space ?? 'array' }, chip, choose };
}

/** `Engine 2`, with the select line too unless it is the engine's only chip and on the usual line. */
export function chipName({ engine, select }: ChipUpdate, chips: ChipUpdate[]): string {
  const isAlone = chips.filter((other) => other.engine === engine).length === 1;
  return isAlone && select === DEFAULT_SELECT
    ? `Engine ${engine}`
    : `Engine ${engine}, select ${select}`;
}
