// A TPM's SPI framing over a plain register file. TPM commands are not interpreted.
import { IDLE_MISO } from '../../hardware/board';
import {
  TPM_HEADER_BYTES,
  TPM_ID,
  TPM_ID_OFFSET,
  TPM_LOCALITIES,
  TPM_LOCALITY_BYTES,
  TPM_MAX_SCK_MHZ,
  TPM_READY,
  TPM_REGISTER_BYTES,
  tpmRequest,
} from '../../hardware/tpm';
import { Memory } from '../memory';
import type { Environment } from '../environment';
import type { SpiDevice } from './device';

export interface TpmOptions {
  /** The 0x00 bytes that it sends before it is ready. */
  readonly waits?: number;
}

export interface TpmState {
  readonly kind: 'tpm';
  readonly waits: number;
  readonly memories: { array: Memory };
  /** The bytes seen in this frame. */
  position: number;
  request: number;
  address: number;
}

export function initialTpmState({ waits = 0 }: TpmOptions): TpmState {
  let array = Memory.filled(TPM_REGISTER_BYTES, 0);
  for (let locality = 0; locality < TPM_LOCALITIES; locality++) {
    array = array.with(locality * TPM_LOCALITY_BYTES + TPM_ID_OFFSET, new Uint8Array(TPM_ID));
  }
  return { kind: 'tpm', waits, memories: { array }, position: 0, request: 0, address: 0 };
}

export class Tpm implements SpiDevice {
  readonly kind = 'tpm';
  readonly title = 'TPM';
  readonly maxSckMHz = TPM_MAX_SCK_MHZ;
  readonly memories: SpiDevice['memories'];

  constructor(
    readonly state: TpmState,
    private readonly engine: number,
    private readonly around: Environment,
  ) {
    this.memories = state.memories;
  }

  select(): void {
    this.state.position = 0;
    this.state.address = 0;
  }

  exchange(mosi: number): number {
    const { state } = this;
    const position = state.position++;
    const ready = TPM_HEADER_BYTES + state.waits;
    if (position === 0) state.request = mosi;
    else if (position < TPM_HEADER_BYTES) state.address = (state.address << 8) | mosi;
    else if (position === ready) return TPM_READY;
    else if (position > ready) return this.moveData(position - ready - 1, mosi);
    return IDLE_MISO;
  }

  deselect(): void {
    // Each byte took effect as it passed.
  }

  private moveData(index: number, mosi: number): number {
    const { memories, request } = this.state;
    const { reads, length } = tpmRequest(request);
    if (index >= length) return IDLE_MISO;
    const address = (this.state.address + index) % TPM_REGISTER_BYTES;
    if (!reads) memories.array = memories.array.with(address, Uint8Array.of(mosi));
    this.around.listener.memoryTouched?.({
      engine: this.engine,
      space: 'array',
      access: reads ? 'read' : 'write',
      address,
      length: 1,
    });
    return reads ? memories.array.byteAt(address) : IDLE_MISO;
  }
}
