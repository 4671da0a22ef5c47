import type { VNode } from 'preact';
import { rangeText } from '../../../server/src/hardware/imageLayout';
import type { ChipUpdate, StatusField } from '../../../server/src/protocol/panelsSeeprom';
import { Icon } from '../common/controls';

/** The chip's state in words, which unfolds to the status bits and the partitions. */
export function ChipStatus({ chip }: { chip: ChipUpdate }): VNode {
  return (
    <details class="status">
      <summary class="bar" title="Status bits and partitions">
        <span class="group">
          <Icon name="chevron-right" /> {stateOf(chip)}
        </span>
        <span class="group flags">{chip.status.filter(({ value }) => value > 0).map(flag)}</span>
      </summary>
      <div class="unfolded">
        <table aria-label="Status bits">
          {chip.status.map(({ name, value, meaning }) => (
            <tr>
              <th class="mono">{name}</th>
              <td class="mono">{value}</td>
              <td class="quiet">{meaning}</td>
            </tr>
          ))}
        </table>
        <p>{chip.protection}</p>
        <table aria-label="Partitions">
          {chip.partitions.map((partition) => (
            <tr>
              <th>Partition {partition.number}</th>
              <td class="mono">{rangeText(partition)}</td>
              <td>{partition.behaviour}</td>
            </tr>
          ))}
        </table>
      </div>
    </details>
  );
}

function stateOf({ status, spaces }: ChipUpdate): string {
  const isSet = (bit: string): boolean =>
    status.some(({ name, value }) => name === bit && value > 0);
  const protection = spaces.array.protectedRanges.length > 0 ? ', has protected bytes' : '';
  if (isSet('busy')) return `Busy with a write${protection}`;
  return `Ready, writes ${isSet('WEL') ? 'enabled' : 'not enabled'}${protection}`;
}

/** A status bit that is set. */
function flag({ name, value, meaning }: StatusField): VNode {
  return (
    <span role="img" class="flag" title={`${name} = ${value}: ${meaning}`}>
      {value > 1 ? `${name} ${value}` : name}
    </span>
  );
}
