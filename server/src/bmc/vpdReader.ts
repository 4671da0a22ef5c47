// Reads the vital product data (VPD) from a SEEPROM over `fsi2spi`, with ECC off. It takes one
// transaction for each eight bytes, which secure mode allows.
import { VPD_ADDRESS, VPD_READ_BYTES } from '../hardware/imageLayout';
import { CLOCK, ECC_MODES, Offset, STATUS } from '../hardware/registers';
import { SEEPROM_COMMANDS } from '../hardware/seeprom';
import { fieldOf, withField, WORD_BYTES, wordOf } from '../hardware/word';
import type { Steps } from '../simulator/steps';
import type { BmcPort } from './port';

/** Select, send READ and the address, receive 8 bytes, deselect. */
const READ_WORD = wordOf(0x1134481000000000n);
const ECC_OFF = ECC_MODES.indexOf('off');

/** The controller must be idle, with its port on the FSI side. It is left as it was found. */
export function* readVpd({ system, fsi2spi }: BmcPort, engine: number): Steps<Uint8Array> {
  const clock = fsi2spi.read(engine, Offset.clock);
  const seq = fsi2spi.read(engine, Offset.seq);
  yield fsi2spi.write(engine, Offset.clock, withField(clock, CLOCK.eccMode, ECC_OFF));
  yield fsi2spi.write(engine, Offset.seq, READ_WORD);

  const vpd = new DataView(new ArrayBuffer(VPD_READ_BYTES));
  for (let offset = 0; offset < VPD_READ_BYTES; offset += WORD_BYTES) {
    const command = (SEEPROM_COMMANDS.READ.byte << 24) | (VPD_ADDRESS + offset);
    yield fsi2spi.write(engine, Offset.tdr, { hi: command, lo: 0 });
    system.finishShifts(engine);
    while (!fieldOf(fsi2spi.read(engine, Offset.status), STATUS.rdrFull)) yield;
    const { hi, lo } = fsi2spi.read(engine, Offset.rdr);
    vpd.setInt32(offset, hi);
    vpd.setInt32(offset + WORD_BYTES / 2, lo);
    yield;
  }

  yield fsi2spi.write(engine, Offset.seq, seq);
  yield fsi2spi.write(engine, Offset.clock, clock);
  return new Uint8Array(vpd.buffer);
}
