// `stale-data`: a transaction starts while RDR still holds a word of the last one.
import { ENGINE_COUNT } from '../../hardware/board';
import { hexWord } from '../../hardware/notation';
import { Offset } from '../../hardware/registers';
import { RDR_FULL } from '../../simulator/spi/controllerState';
import { insertAbove } from '../explain/fixes';
import type { Host } from '../host';
import type { RunView } from '../observer';
import { partOf, type StatePart } from '../state';
import { lastWrite, relatedTo } from './lastWrites';

/** By engine: whether its latest transaction started with a stale word. */
const STALE_STARTS: StatePart<boolean[]> = {
  key: 'staleStarts',
  initial: () => new Array<boolean>(ENGINE_COUNT).fill(false),
};

/** Whether each read of RDR gives the word before the one that the driver means. That is reported already. */
export function isOneWordBehind({ state }: RunView, engine: number): boolean {
  return partOf(state, STALE_STARTS)[engine]!;
}

/** Gives the check to make whenever a transaction starts. */
export function staleData(host: Host): (engine: number) => void {
  const staleStarts = partOf(host.state, STALE_STARTS);
  return (engine) => {
    const isStale = (host.system.controller(engine).state.flags & RDR_FULL) !== 0;
    if (isStale && !staleStarts[engine]) reportStaleData(host, engine);
    staleStarts[engine] = isStale;
  };
}

function reportStaleData(host: Host, engine: number): void {
  const controller = host.system.controller(engine);
  const cure =
    host.audience === 'program'
      ? 'Read all that a transaction receives with `recv`, or `reset` before the next.'
      : 'Read `rdr` once for each word that a transaction receives. If `status` shows RDR full (bit 0, mask 1ULL << 63) before a transaction, read `rdr` and drop the word.';
  const message =
    `This transaction starts while RDR still holds ${hexWord(controller.peek(Offset.rdr))} from an earlier one, ` +
    `so the next read gives that word in place of the new data. ${cure}`;
  host.report('stale-data', message, {
    engine,
    related: relatedTo(
      host,
      lastWrite(host, engine, Offset.tdr),
      'The transaction before it starts here.',
    ),
    fixes: insertAbove(host.origin, 'Drop the old word with `reset`', ['reset']),
  });
}
