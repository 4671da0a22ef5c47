// The FSI link between the BMC and the processor: its timing, its retry limits and its CRC.

/** The link is rated to 166 MHz. Power10 systems run it at this. */
export const FSI_CLOCK_MHZ = 100;

/** Idle clocks on the wire. */
export const FSI_DELAY = {
  /** Between a command and its response. */
  echo: 16,
  /** Between a response and the next command. */
  send: 16,
  /** In place of `send`, before a D-POLL or an E-POLL. */
  poll: 50,
} as const;

/** 50 idle clocks, 256 of logical 1 and 16,016 idle. Then the slave needs time to come back. */
export const FSI_BREAK = { clocks: 50 + 256 + 16_016, settleNs: 200_000 } as const;

/** How often the master tries before it gives an access up. */
export const FSI_RETRY_LIMITS = { sends: 10, ePolls: 10, dPolls: 200 };

/** A frame holds 21 address bits. With one slave on the link, its id carries two more. */
export const FSI_ADDRESS_BITS = 21;
export const FSI_SLAVE_IDS = 4;
export const FSI_LAST_ADDRESS = (FSI_SLAVE_IDS << FSI_ADDRESS_BITS) - 1;

export const FSI_WORD_BYTES = 4;

/** x^4 + x^2 + x + 1 */
const POLYNOMIAL = 0x7;

const CRC_OF_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => {
  let crc = 0;
  for (let bit = 7; bit >= 0; bit--) {
    const feedback = (crc >>> 3) ^ ((byte >>> bit) & 1);
    crc = ((crc << 1) & 0xf) ^ (feedback ? POLYNOMIAL : 0);
  }
  return crc;
});

/**
 * Extends `crc` over the low `bytes` bytes of a value. Leading zeros leave a CRC of 0 as it
 * is, so the first value of a frame may have any length.
 */
export function crc4(value: number, bytes = FSI_WORD_BYTES, crc = 0): number {
  for (let shift = 8 * (bytes - 1); shift >= 0; shift -= 8) {
    crc = CRC_OF_BYTE[(crc << 4) ^ ((value >>> shift) & 0xff)]!;
  }
  return crc;
}

/** The faults that `.inject` can put on the link. */
export const FSI_FAULTS = {
  crc: 'The command arrives with a bad CRC. The slave answers ERRC, and the master sends it again.',
  response_crc: 'The response arrives with a bad CRC. The master asks for it again with E-POLL.',
  busy: 'The slave answers BUSY. The master asks again with D-POLL.',
} as const;

export interface FsiFault {
  readonly kind: keyof typeof FSI_FAULTS;
  /** The first command frame that it affects, counting from 1. Retries and polls are frames too. */
  readonly frame: number;
  /** How many frames in a row it affects. */
  readonly count: number;
}
