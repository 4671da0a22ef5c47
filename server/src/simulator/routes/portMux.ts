import type { System } from '../system';

/** The CFAM and the PIB each have three addresses for the mux. False if this is none of them. */
export function writePortMux(
  { state }: System,
  addresses: Readonly<Record<'value' | 'set' | 'clear', number>>,
  address: number,
  bits: number,
): boolean {
  if (address === addresses.value) state.portMux = bits >>> 0;
  else if (address === addresses.set) state.portMux = (state.portMux | bits) >>> 0;
  else if (address === addresses.clear) state.portMux = (state.portMux & ~bits) >>> 0;
  else return false;
  return true;
}
