import type { VNode } from 'preact';
import type { StatusField } from '../../../server/src/protocol/panelsSeeprom';
import { Icon } from '../common/controls';
import { classes } from '../common/layout';
import type { Inspection } from './inspection';
import { rangeText } from './selection';

/** The status bits on one line, which unfolds to their meanings and the partitions. */
export function ChipStatus({ inspection: { chip } }: { inspection: Inspection }): VNode {
  return (
    <details class="status">
      <summary class="bar" title="Status bits and partitions">
        <span class="group">
          <Icon name="chevron-right" /> Status
        </span>
        <span class="group flags">{chip.status.map(flag)}</span>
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

function flag({ name, value, meaning }: StatusField): VNode {
  return (
    <span
      role="img"
      class={classes({ flag: true, set: value })}
      title={`${name} = ${value}: ${meaning}`}
    >
      {value > 1 ? `${name} ${value}` : name}
    </span>
  );
}
