// Data breakpoints on ranges of bytes.
import type { VNode } from 'preact';
import { rangeText, type ByteRange } from '../../../server/src/hardware/imageLayout';
import type { Watch } from '../../../server/src/protocol/panelsSeeprom';
import { Button } from '../common/controls';
import { post } from '../common/host';
import { watchedRange } from './shownMemory';

interface Props {
  /** Of the memory that is shown. */
  memoryReference: string;
  /** Those of every memory. */
  watches: Watch[];
}

function remove(watches: Watch[], unwanted: Watch): void {
  post({ type: 'setWatches', watches: watches.filter((watch) => watch !== unwanted) });
}

export function WatchToggles({
  memoryReference,
  watches,
  range,
}: Props & { range: ByteRange }): VNode {
  const [offset, count] = [range.start, range.end - range.start];
  return (
    <span class="group">
      <span class="caption">Break on</span>
      {(['read', 'write'] as const).map((access) => {
        const present = watches.find(
          (watch) =>
            watch.memoryReference === memoryReference &&
            watch.offset === offset &&
            watch.count === count &&
            watch.access === access,
        );
        const added = [...watches, { memoryReference, offset, count, access }];
        return (
          <Button
            label={`Break on a ${access} of the selection`}
            text={access}
            pressed={present !== undefined}
            onClick={() =>
              present ? remove(watches, present) : post({ type: 'setWatches', watches: added })
            }
          />
        );
      })}
    </span>
  );
}

interface ListProps extends Props {
  showIn: (memoryReference: string, range: ByteRange) => void;
}

/** Those of every memory, so that none stops a run unseen. */
export function WatchList({ memoryReference, watches, showIn }: ListProps): VNode | null {
  if (watches.length === 0) return null;
  return (
    <div class="bar watches">
      {watches.map((watch) => {
        const where =
          watch.memoryReference === memoryReference ? '' : ` in ${watch.memoryReference}`;
        const name = `${watch.access} ${rangeText(watchedRange(watch))}${where}`;
        return (
          <span class="group">
            <Button
              label={`Select the breakpoint on ${name}`}
              icon="debug-breakpoint-data"
              text={name}
              onClick={() => showIn(watch.memoryReference, watchedRange(watch))}
            />
            <Button
              label={`Remove the breakpoint on ${name}`}
              icon="close"
              onClick={() => remove(watches, watch)}
            />
          </span>
        );
      })}
    </div>
  );
}
