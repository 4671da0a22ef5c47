// Who may use the controller: the holder of its lock, and the side that the port mux connects.
import type { VNode } from 'preact';
import { Master } from '../../../server/src/hardware/board';
import { lockOwner, Offset } from '../../../server/src/hardware/registers';
import type { ControllerSnapshot } from '../../../server/src/protocol/panelsController';
import { Icon } from '../common/controls';

const MASTER_NAMES: Record<number, string> = {
  [Master.hostboot]: 'Hostboot',
  [Master.sbe]: 'the SBE',
};

const SIDES = { pib: 'Processor', fsi: 'BMC (FSI)' } as const;

export function Sharing({ snapshot }: { snapshot: ControllerSnapshot }): VNode {
  const { registers, master, muxSide, isCutOff } = snapshot;
  const owner = lockOwner(registers[Offset.config]!);
  return (
    <dl class="sharing">
      <dt title="While a master holds the lock in config, no other may write the registers.">
        Lock
      </dt>
      <dd>
        <Icon name={owner === undefined ? 'unlock' : 'lock'} /> {lockText(owner, master)}
      </dd>
      <dt title="The port mux gives the SPI wires to the processor or to the BMC.">Port mux</dt>
      <dd>
        {muxSide ? (
          <span class="switch" role="img" aria-label={`The wires go to: ${SIDES[muxSide]}`}>
            {Object.entries(SIDES).map(([side, title]) => (
              <span class={side === muxSide ? 'on' : 'quiet'}>{title}</span>
            ))}
          </span>
        ) : (
          'none: always the processor'
        )}
        {isCutOff && (
          <p>
            <Icon name="warning" /> The latest transfer came from the other side, and did not reach
            the device.
          </p>
        )}
      </dd>
    </dl>
  );
}

function lockText(owner: number | undefined, driver: number): string {
  if (owner === undefined) return 'free';
  const name = MASTER_NAMES[owner] ? `${MASTER_NAMES[owner]} (master ${owner})` : `master ${owner}`;
  return `held by ${name}, ${owner === driver ? 'which is this driver' : 'not by this driver'}`;
}
