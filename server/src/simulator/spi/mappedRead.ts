// A mapped read: the hardware itself sends READ, through whatever `seq` and `counter` hold.
import { sideOf } from '../../hardware/board';
import { CODEWORD_BYTES } from '../../hardware/ecc';
import { MAPPED_READ, windowAt } from '../../hardware/mapping';
import { CLOCK, lockOwner, Offset, STATUS } from '../../hardware/registers';
import { SEEPROM_COMMANDS } from '../../hardware/seeprom';
import { eccModeOf } from '../../hardware/shift';
import { fieldOf, sameWord, WORD_BYTES, ZERO, type Word } from '../../hardware/word';
import type { Environment } from '../events';
import type { MappingFailure, MappingSetting } from '../notices';
import type { Controller } from './controller';
import { isIdleState, RDR_FULL, TDR_FULL } from './controllerState';

/** `refused`: no READ was sent. A `mapped-read` notice says why. */
export type FetchError = 'refused' | 'uncorrectable';

interface Fetch {
  readonly address: number;
  readonly master: number;
  readonly portMux: number;
}

export function hasMappedReads(controller: Controller): boolean {
  return fieldOf(controller.peek(Offset.clock), CLOCK.mappedReads) === 1;
}

/** The settings that are not as mapped reads need them. */
export function wrongMappingSettings(controller: Controller): MappingSetting[] {
  const wrong: MappingSetting[] = [];
  if (!sameWord(controller.peek(Offset.seq), MAPPED_READ.seq)) wrong.push('seq');
  if (!sameWord(controller.peek(Offset.counter), ZERO)) wrong.push('counter');
  if (eccModeOf(controller.peek(Offset.clock)) === 'off') wrong.push('ecc');
  return wrong;
}

export function mappedRead(
  fetch: Fetch,
  controllers: readonly Controller[],
  system: Environment & { finishShifts(engine: number): void },
): Word | FetchError {
  const { address } = fetch;
  const window = system.target.shared ? windowAt(address) : undefined;
  const mapped = window?.engines.filter((engine) => hasMappedReads(controllers[engine]!)) ?? [];
  if (!window || mapped.length !== 1) {
    system.notify({ code: 'mapped-read', cause: 'no-engine', address, mapped });
    return 'refused';
  }
  const engine = mapped[0]!;
  const controller = controllers[engine]!;
  const cause = obstacle(fetch, engine, controller);
  if (cause) {
    system.notify({ code: 'mapped-read', cause, address, engine });
    return 'refused';
  }

  const { state } = controller;
  const offset = address - window.base;
  const isRaw = fieldOf(controller.peek(Offset.clock), CLOCK.noAddressCorrection) === 1;
  const onChip = isRaw ? offset : Math.floor(offset / WORD_BYTES) * CODEWORD_BYTES;
  // The flag is sticky, so it is set aside to learn whether this word sets it.
  const earlier = state.errors & STATUS.eccUncorrectable.mask;
  state.errors ^= earlier;
  state.opcodesInARow = 0;
  controller.connect('pib', fetch.portMux);
  controller.write(Offset.tdr, { hi: (SEEPROM_COMMANDS.READ.byte << 24) | onChip, lo: 0 }, 0);
  system.finishShifts(engine);
  const word = controller.peek(Offset.rdr);
  controller.drainRdr('pib', fetch.portMux);
  const failed = (state.errors & STATUS.eccUncorrectable.mask) !== 0;
  state.errors |= earlier;
  return failed ? 'uncorrectable' : word;
}

function obstacle(
  { master, portMux }: Fetch,
  engine: number,
  controller: Controller,
): MappingFailure | undefined {
  const { sequencer, flags } = controller.state;
  if (sideOf(portMux, engine) === 'fsi') return 'port-mux';
  if ((lockOwner(controller.peek(Offset.config)) ?? master) !== master) return 'locked';
  const isBusy = !isIdleState(sequencer) || (flags & (RDR_FULL | TDR_FULL)) !== 0;
  return wrongMappingSettings(controller)[0] ?? (isBusy ? 'busy' : undefined);
}
