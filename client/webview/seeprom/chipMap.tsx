import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { ERASED } from '../../../server/src/protocol/panelsFacts';
import type { ByteRange } from '../../../server/src/protocol/panelsSeeprom';
import { dispatchKey } from '../common/keys';
import { classes, numbers } from '../common/layout';
import type { Inspection } from './inspection';
import { scan, type Direction } from './search';
import { addressText, holds, oneByte, overlap, rangeText } from './selection';
import type { ShownMemory } from './shownMemory';

const BLOCKS = 64;

const LEGEND = {
  recent: 'changed since last stop',
  changed: 'since start',
  read: 'last read',
  device: 'device address',
  locked: 'protected',
};

interface Block extends ByteRange {
  /** The first byte that is not erased. */
  firstData: number | undefined;
  recent: boolean;
  changed: boolean;
}

/** The whole memory as a strip of blocks. A click or an arrow key goes to a block's data. */
export function ChipMap({ inspection }: { inspection: Inspection }): VNode {
  const { memory, selection, show } = inspection;
  const blocks = useMemo(() => blocksOf(memory), [memory.now, memory.atLastStop]);
  const here = blocks.findIndex((block) => holds(block, selection.cursor));

  const visit = ({ firstData, start }: Block): void => show(oneByte(firstData ?? start));
  const step = (direction: Direction): void => {
    const next = scan(
      BLOCKS,
      here + direction,
      direction,
      (i) => blocks[i]!.firstData !== undefined,
    );
    if (next !== undefined) visit(blocks[next]!);
  };

  return (
    <div class="overview">
      <div
        class="map"
        role="slider"
        tabIndex={0}
        aria-label="Map of the memory. The arrow keys go to the next block with data."
        aria-valuemin={0}
        aria-valuemax={memory.size - 1}
        aria-valuenow={selection.cursor}
        aria-valuetext={addressText(selection.cursor)}
        onKeyDown={(event) =>
          dispatchKey(event, { ArrowLeft: () => step(-1), ArrowRight: () => step(1) })
        }
      >
        {blocks.map((block, index) => (
          <span
            title={`${rangeText(block)}: ${block.firstData === undefined ? 'erased' : 'holds data'}`}
            class={classes({
              data: block.firstData !== undefined,
              recent: block.recent,
              changed: block.changed,
              locked: memory.protectedRanges.some((range) => overlap(range, block)),
              here: index === here,
            })}
            onClick={() => visit(block)}
          />
        ))}
      </div>
      <div class="legend quiet" aria-hidden="true">
        {Object.entries(LEGEND).map(([mark, meaning]) => (
          <span>
            <i class={mark} /> {meaning}
          </span>
        ))}
      </div>
    </div>
  );
}

function blocksOf({ now, atLastStop, atStart, size }: ShownMemory): Block[] {
  return numbers(0, BLOCKS).map((index) => {
    const start = (index * size) / BLOCKS;
    const end = start + size / BLOCKS;
    const block: Block = { start, end, firstData: undefined, recent: false, changed: false };
    for (let address = start; address < end; address++) {
      if (now[address] !== ERASED) block.firstData ??= address;
      block.recent ||= now[address] !== atLastStop[address];
      block.changed ||= now[address] !== atStart[address];
    }
    return block;
  });
}
