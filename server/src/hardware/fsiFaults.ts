// The faults that `.inject` can put on the FSI link.

export const FSI_FAULTS = {
  crc: 'The command arrives with a bad CRC. The slave answers ERRC, and the master sends it again.',
  response_crc: 'The response arrives with a bad CRC. The master asks for it again with E-POLL.',
  busy: 'The slave answers BUSY. The master asks again with D-POLL.',
} as const;

export interface FsiFault {
  readonly kind: keyof typeof FSI_FAULTS;
  /** The command frame that it strikes, counting from 1. Retries and polls are frames too. */
  readonly frame: number;
  /** How many frames in a row it strikes. */
  readonly count: number;
}
