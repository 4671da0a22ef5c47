import type { VNode } from 'preact';
import { counted } from '../../../server/src/hardware/notation';
import { Button, Icon } from '../common/controls';
import type { Inspection } from './inspection';

export function ComparisonBar({ inspection }: { inspection: Inspection }): VNode | null {
  const { comparison, memory, showChange } = inspection;
  if (!comparison) return null;
  const { name, length, ranges, close } = comparison;
  const total = ranges.reduce((sum, { start, end }) => sum + end - start, 0);
  const verdict =
    total === 0
      ? 'no byte differs'
      : `${counted(total, 'byte differs', 'bytes differ')}, in ${counted(ranges.length, 'place')}`;
  const surplus = length - memory.size;
  return (
    <div class="bar summary" role="group" aria-label="Comparison">
      <span>
        <Icon name="diff" /> Against {name}: {verdict}
        {surplus > 0 && `. It has ${counted(surplus, 'more byte')}, which are not compared`}
        {surplus < 0 && (
          <span class="quiet"> (it counts as erased past its {counted(length, 'byte')})</span>
        )}
      </span>
      <span class="group">
        <Button
          label="Previous difference (Shift+F7)"
          icon="chevron-up"
          onClick={() => showChange(-1)}
        />
        <Button label="Next difference (F7)" icon="chevron-down" onClick={() => showChange(1)} />
        <Button label="Stop comparing" icon="close" onClick={close} />
      </span>
    </div>
  );
}
