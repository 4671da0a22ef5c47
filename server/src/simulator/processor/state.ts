// All that changes in the processor around the SPI controllers, and the bus that its parts share.
import type { MuxOperation, Side } from '../../hardware/board';
import type { BridgeName } from '../../hardware/fsiBridge';
import { SLAVE_MODE, SLAVE_REGISTER } from '../../hardware/fsiCfam';
import { DEFAULT_OCC, type OccSetup } from '../../hardware/occBoard';
import { SBE_READY, SBE_STATE_REGISTER } from '../../hardware/sbeFifo';
import { ZERO, type Word } from '../../hardware/word';
import type { BusError } from '../addressMap';
import { initialOccState, type OccState } from './occ';

/** The processor's internal bus, as a bridge or the SBE uses it. */
export interface Pib {
  /**
   * Writes `value` if there is one, and else reads. It reaches only the addresses on this side of
   * the port mux. With no `master`, the access counts as the driver's own.
   */
  access(master: number | undefined, side: Side, address: number, value?: Word): Word | BusError;
}

export interface BridgeState {
  data: Word;
  command: number;
  /** The status of the latest command. */
  status: number;
}

export interface SbeFifoState {
  /** Words and `EOT`s, the next one out first. */
  up: number[];
  /** What the SBE has taken from UP since the last EOT. */
  request: number[];
  /** DOWN, and after its entries the rest of the response, which waits for room. */
  response: number[];
  eotPopped: boolean;
  resetRequested: boolean;
}

export interface ProcessorState {
  /** It is `on` from power on until it has booted, which it may never do. */
  power: 'off' | 'on' | 'booted';
  /** ROOT_CTRL8. */
  portMux: number;
  /** The CFAM registers that only keep what was written, by address. An absent one reads 0. */
  readonly stored: Record<number, number>;
  readonly bridges: Readonly<Record<BridgeName, BridgeState>>;
  readonly sbeFifo: SbeFifoState;
  readonly occ: OccState;
}

export function initialBridgeState(): BridgeState {
  return { data: ZERO, command: 0, status: 0 };
}

export function initialSbeFifoState(): SbeFifoState {
  return { up: [], request: [], response: [], eotPopped: false, resetRequested: false };
}

/** The state after a good boot. */
export function initialProcessorState(
  portMux: number,
  occ: OccSetup = DEFAULT_OCC,
): ProcessorState {
  return {
    power: 'booted',
    portMux,
    stored: { [SLAVE_REGISTER.mode]: SLAVE_MODE, [SBE_STATE_REGISTER]: SBE_READY },
    bridges: { FSI2PIB: initialBridgeState(), FSI2SPI: initialBridgeState() },
    sbeFifo: initialSbeFifoState(),
    occ: initialOccState(occ),
  };
}

export function switchPortMux(state: ProcessorState, operation: MuxOperation, bits: number): void {
  const kept = operation === 'value' ? 0 : state.portMux;
  state.portMux = (operation === 'clear' ? kept & ~bits : kept | bits) >>> 0;
}
