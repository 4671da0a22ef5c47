import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import {
  addressText,
  rangeHolds,
  rangesOverlap,
  rangeText,
  type ByteRange,
} from '../../../server/src/hardware/imageLayout';
import { counted } from '../../../server/src/hardware/notation';
import { ERASED } from '../../../server/src/hardware/seeprom';
import { dispatchKey } from '../common/keys';
import { classes, numbers } from '../common/layout';
import type { Inspection } from './inspection';
import { scan, type Direction } from './search';
import { oneByte } from './selection';

const MOST_BLOCKS = 64;

interface Block extends ByteRange {
  /** The first byte that is not erased. */
  firstData?: number;
  firstDifference?: number;
  recent: boolean;
  changed: boolean;
  correctable: number[];
  uncorrectable: number[];
}

/** The whole memory as a strip of blocks. A click or an arrow key goes to what a block holds. */
export function ChipMap({ inspection }: { inspection: Inspection }): VNode {
  const { memory, contents, comparison, selection, show } = inspection;
  const blocks = useMemo(
    () => blocksOf(inspection),
    [contents, comparison, memory.atLastStop, memory.atStart],
  );
  const here = blocks.findIndex((block) => rangeHolds(block, selection.cursor));

  const visit = ({ firstDifference, uncorrectable, correctable, firstData, start }: Block): void =>
    show(oneByte(firstDifference ?? uncorrectable[0] ?? correctable[0] ?? firstData ?? start));
  const step = (direction: Direction): void => {
    const hasData = (i: number): boolean => blocks[i]!.firstData !== undefined;
    const next = scan(blocks.length, here + direction, direction, hasData);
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
            title={titleOf(block)}
            class={classes({
              data: block.firstData !== undefined,
              recent: block.recent,
              changed: block.changed,
              differs: block.firstDifference !== undefined,
              correctable: block.correctable.length && !block.uncorrectable.length,
              uncorrectable: block.uncorrectable.length,
              locked: memory.protectedRanges.some((range) => rangesOverlap(range, block)),
              here: index === here,
            })}
            onClick={() => visit(block)}
          />
        ))}
      </div>
      <Legend inspection={inspection} blocks={blocks} />
    </div>
  );
}

/** It explains only the marks that there are now. */
function Legend({ inspection, blocks }: { inspection: Inspection; blocks: Block[] }): VNode {
  const { memory, contents, comparison } = inspection;
  const changed = memory.source === 'run' ? 'changed earlier' : 'not saved';
  const entries: [mark: string, meaning: string, isUsed: unknown][] = [
    ['recent', 'just changed', blocks.some((block) => block.recent)],
    ['read', 'last read', memory.lastRead.length],
    ['changed', changed, blocks.some((block) => block.changed)],
    ['device', 'device address', memory.deviceAddress !== undefined],
    ['locked', 'protected', memory.protectedRanges.length],
    ['differs', 'differs', comparison?.ranges.length],
    ['correctable', 'correctable', contents.ecc?.correctable.length],
    ['uncorrectable', 'uncorrectable', contents.ecc?.uncorrectable.length],
  ];
  return (
    <div class="legend quiet" aria-hidden="true">
      <span>
        <i class="data" /> holds data
      </span>
      {entries
        .filter(([, , isUsed]) => isUsed)
        .map(([mark, meaning]) => (
          <span>
            <i class={mark} /> {meaning}
          </span>
        ))}
    </div>
  );
}

function titleOf(block: Block): string {
  const { firstData, firstDifference, correctable, uncorrectable } = block;
  const remarks = [
    firstData === undefined ? 'erased' : 'holds data',
    firstDifference !== undefined && 'differs',
    correctable.length > 0 && counted(correctable.length, 'correctable word'),
    uncorrectable.length > 0 && counted(uncorrectable.length, 'uncorrectable word'),
  ];
  return `${rangeText(block)}: ${remarks.filter(Boolean).join(', ')}`;
}

function blocksOf({ memory, contents, comparison }: Inspection): Block[] {
  const { now, atLastStop, atStart, size } = memory;
  const other = comparison?.bytes ?? now;
  const blockBytes = Math.ceil(size / MOST_BLOCKS);
  const blocks = numbers(0, Math.ceil(size / blockBytes)).map((index) => {
    const start = index * blockBytes;
    const end = Math.min(size, start + blockBytes);
    const block: Block = {
      start,
      end,
      recent: false,
      changed: false,
      correctable: [],
      uncorrectable: [],
    };
    for (let address = start; address < end; address++) {
      if (now[address] !== ERASED) block.firstData ??= address;
      if (now[address] !== other[address]) block.firstDifference ??= address;
      block.recent ||= now[address] !== atLastStop[address];
      block.changed ||= now[address] !== atStart[address];
    }
    return block;
  });
  for (const kind of ['correctable', 'uncorrectable'] as const) {
    for (const word of contents.ecc?.[kind] ?? [])
      blocks[Math.floor(word / blockBytes)]![kind].push(word);
  }
  return blocks;
}
