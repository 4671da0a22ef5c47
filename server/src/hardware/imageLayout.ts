// Where things lie in the SEEPROMs of engines 2 and 3. Source: Hostboot's `target_types.xml`.
import { hex } from './notation';

/** The bytes from `start` up to, but not including, `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Something wrong with a structure in an image. */
export interface ImageProblem {
  readonly address: number;
  /** A whole sentence that does not repeat the address. */
  readonly message: string;
}

export interface ChipRegion extends ByteRange {
  readonly name: string;
  /** Whether every eight bytes, counted from the region's start, have a check byte. */
  readonly ecc: boolean;
}

const KIB = 1024;

export const VPD_ADDRESS = 0x30000;
export const VPD_REGION_BYTES = 64 * KIB;
/** How much the BMC reads there. */
export const VPD_READ_BYTES = 65_504;

function region(start: number, kib: number, name: string, ecc = false): ChipRegion {
  return { start, end: start + kib * KIB, name, ecc };
}

export const MEASUREMENT_REGION = region(0, 192, 'measurement image', true);
/** The tables for Workload Optimized Frequency. */
export const WOF_REGION = region(0x40000, 180, 'WOF tables', true);

/** By engine. Engines 0 and 1 hold a boot image and have no regions. */
export const CHIP_REGIONS: Readonly<Partial<Record<number, readonly ChipRegion[]>>> = {
  2: [
    MEASUREMENT_REGION,
    region(VPD_ADDRESS, 64, 'primary VPD'),
    region(0x40000, 32, 'keystore 0: PHYP'),
    region(0x48000, 32, 'keystore 1: Hostboot'),
    region(0x50000, 64, 'keystore 2: OPAL bank 0'),
    region(0x60000, 64, 'keystore 3: OPAL bank 1'),
    region(0x70000, 64, 'keystore 4: OPAL queue'),
  ],
  3: [
    MEASUREMENT_REGION,
    region(VPD_ADDRESS, 64, 'backup VPD'),
    WOF_REGION,
    region(0x6d000, 76, 'spare'),
  ],
};

export function rangeHolds({ start, end }: ByteRange, address: number): boolean {
  return address >= start && address < end;
}

export function rangesOverlap(a: ByteRange, b: ByteRange): boolean {
  return a.start < b.end && b.start < a.end;
}

/** Enough for a whole chip. */
export const ADDRESS_DIGITS = 5;

/** `0x30000` */
export function addressText(address: number): string {
  return hex(address, ADDRESS_DIGITS);
}

/** `0x30000–0x3FFFF`, with the last byte. One byte is only its address. */
export function rangeText({ start, end }: ByteRange): string {
  return end - start <= 1 ? addressText(start) : `${addressText(start)}–${addressText(end - 1)}`;
}
