// The 64-bit (SCOM) address space. It is decoded here and nowhere else.
//
//   0x50018, 0x50128, 0x50138   the port mux: its value, and where a 1 sets or clears a bit
//   0x70000 + 0x20 * engine     engines 0 to 3, from the FSI side of the mux
//   0xC0000 + 0x20 * engine     engines 0 to 5, from the processor's side (PIB)
import { ENGINE_STRIDE, registerAt, type MuxOperation, type Side } from '../hardware/board';
import { BRIDGES, PIB_BAD_ADDRESS, PIB_BLOCKED, ROOT_CTRL8_SCOM } from '../hardware/fsiBridge';

export interface RegisterLocation {
  readonly kind: 'register';
  readonly side: Side;
  readonly engine: number;
  readonly offset: number;
}

export type ScomLocation =
  | RegisterLocation
  | { readonly kind: 'port-mux'; readonly side: 'pib'; readonly operation: MuxOperation };

/** Why an access fails: nothing has its address, or another master holds the controller's lock. */
export type BusError = 'bad-address' | 'locked';

export const PIB_CODE_OF: Readonly<Record<BusError, number>> = {
  'bad-address': PIB_BAD_ADDRESS,
  locked: PIB_BLOCKED,
};

const { FSI2PIB, FSI2SPI } = BRIDGES;

// Decoding is on every access's path, so its results are made once.
const [PIB_SIDE, FSI_SIDE] = [FSI2PIB, FSI2SPI].map(({ engines, side }) =>
  Array.from({ length: engines * ENGINE_STRIDE }, (_, position): RegisterLocation => ({
    kind: 'register',
    side,
    ...registerAt(position, 0)!,
  })),
) as [RegisterLocation[], RegisterLocation[]];

const PORT_MUX = new Map<number, ScomLocation>(
  (['value', 'set', 'clear'] as const).map((operation) => [
    ROOT_CTRL8_SCOM[operation],
    { kind: 'port-mux', side: 'pib', operation },
  ]),
);

export function decodeScom(address: number): ScomLocation | undefined {
  if (address >= FSI2PIB.base) return PIB_SIDE[address - FSI2PIB.base];
  return address >= FSI2SPI.base ? FSI_SIDE[address - FSI2SPI.base] : PORT_MUX.get(address);
}
