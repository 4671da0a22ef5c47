// The SPI framing of a TPM 2.0 (TCG PC Client profile).

export const TPM_HEADER_BYTES = 4;
export const TPM_READY = 0x01;
export const TPM_MAX_SCK_MHZ = 24;

/** The registers of all localities, by the low 16 address bits. */
export const TPM_REGISTER_BYTES = 0x10000;
export const TPM_LOCALITY_BYTES = 0x1000;
export const TPM_LOCALITIES = 5;

const FIFO_OFFSET = 0x24;
const FIFO_REGISTER_BYTES = 4;

/** The locality whose data FIFO has this address, if one has. */
export function fifoLocalityAt(address: number): number | undefined {
  const locality = Math.floor((address % TPM_REGISTER_BYTES) / TPM_LOCALITY_BYTES);
  const within = (address % TPM_LOCALITY_BYTES) - FIFO_OFFSET;
  const isFifo = locality < TPM_LOCALITIES && within >= 0 && within < FIFO_REGISTER_BYTES;
  return isFifo ? locality : undefined;
}

export const TPM_ID_OFFSET = 0xf00;
export const TPM_ID: readonly number[] = [0x50, 0x10, 0xfc, 0x00];

/** What the first byte of a frame asks for. */
export function tpmRequest(byte: number): { reads: boolean; length: number } {
  return { reads: (byte & 0x80) !== 0, length: (byte & 0x3f) + 1 };
}
