// What an image holds and what is wrong with it. `spiseq inspect` and the editor both show this.
import { hasCheckBytes, lengthWithCheckBytes } from '../../hardware/ecc';
import {
  CHIP_REGIONS,
  MEASUREMENT_REGION,
  VPD_ADDRESS,
  VPD_REGION_BYTES,
  WOF_REGION,
  type ByteRange,
  type ChipRegion,
  type ImageProblem,
} from '../../hardware/imageLayout';
import { ERASED } from '../../hardware/seeprom';
import { decodeVpd, looksLikeVpd, type Vpd } from '../../hardware/vpd';
import { decodeXip, XIP_HEADER_BYTES, XIP_LINK_ADDRESS, type XipImage } from '../../hardware/xip';
import { checkWords, type EccReport } from './eccCheck';

export interface ContentsOptions {
  /** The engine whose chip it is. Without it, the contents choose between 2, 3 and neither. */
  readonly engine?: number;
  /** Checks every word, and not only those that the layout gives a check byte. */
  readonly eccEverywhere?: boolean;
}

export interface ImageContents {
  readonly length: number;
  /** The engine that was given, or else the one whose layout the contents fit. */
  readonly engine?: number;
  /** Those of the engine that start inside the image. */
  readonly regions: readonly ChipRegion[];
  readonly xip?: XipImage;
  readonly vpd?: Vpd;
  /** Absent if no word was checked. */
  readonly ecc?: EccReport;
  /** Broken structures, in the order of their addresses. Bad ECC words are not among them. */
  readonly problems: readonly ImageProblem[];
}

/** Never throws, whatever the bytes are. */
export function contentsOf(bytes: Uint8Array, options: ContentsOptions = {}): ImageContents {
  const xip = decodeXip(bytes);
  const vpd = findVpd(bytes);
  const engine = options.engine ?? likelyEngine(bytes, xip, vpd);
  const regions = (CHIP_REGIONS[engine ?? -1] ?? []).filter(({ start }) => start < bytes.length);
  const ranges = options.eccEverywhere
    ? everyWord(bytes, regions)
    : wordsOfLayout(bytes, regions, xip, vpd);
  const problems = [...(xip?.problems ?? []), ...(vpd?.problems ?? lostVpd(bytes, xip))];
  return {
    ...{ length: bytes.length, engine, regions, xip, vpd },
    ecc: ranges.length > 0 ? checkWords(bytes, ranges) : undefined,
    problems: problems.sort((a, b) => a.address - b.address),
  };
}

/** Where an XIP image ends on the chip, by its header. That may be past the end of the bytes. */
export function xipEnd({ ecc, header }: XipImage): number {
  const size = Math.max(header?.imageSize ?? 0, XIP_HEADER_BYTES);
  return ecc ? lengthWithCheckBytes(size) : size;
}

function vpdAreaAt(bytes: Uint8Array, address: number): Uint8Array {
  return bytes.subarray(address, address + VPD_REGION_BYTES);
}

function findVpd(bytes: Uint8Array): Vpd | undefined {
  const address = [0, VPD_ADDRESS].find((start) => looksLikeVpd(vpdAreaAt(bytes, start)));
  return address === undefined ? undefined : decodeVpd(vpdAreaAt(bytes, address), { address });
}

function isMeasurementImage(xip: XipImage | undefined): boolean {
  return xip?.ecc === true && xip.header?.linkAddress === XIP_LINK_ADDRESS.measurement;
}

/** Beside a measurement image, data in the VPD's place is VPD, however little is left of it. */
function lostVpd(bytes: Uint8Array, xip: XipImage | undefined): ImageProblem[] {
  const isBlank = vpdAreaAt(bytes, VPD_ADDRESS).every((byte) => byte === ERASED || byte === 0);
  if (isBlank || !isMeasurementImage(xip) || xipEnd(xip!) > VPD_ADDRESS) return [];
  const message = "The VPD's region holds data, but does not start with the record VHDR.";
  return [{ address: VPD_ADDRESS, message }];
}

/** Engines 2 and 3 differ only above the VPD, where engine 3 has tables with check bytes. */
function likelyEngine(bytes: Uint8Array, xip?: XipImage, vpd?: Vpd): number | undefined {
  if (vpd?.start !== VPD_ADDRESS && !isMeasurementImage(xip)) return undefined;
  return hasCheckBytes(bytes.subarray(WOF_REGION.start, WOF_REGION.end)) ? 3 : 2;
}

/** A region that holds no XIP image is checked only if its words seem to have check bytes. */
function wordsOfLayout(
  bytes: Uint8Array,
  regions: readonly ChipRegion[],
  xip: XipImage | undefined,
  vpd: Vpd | undefined,
): ByteRange[] {
  const ranges: ByteRange[] = regions.filter(
    ({ start, end, ecc }) =>
      ecc && !(xip && start === 0) && hasCheckBytes(bytes.subarray(start, end)),
  );
  if (!xip?.ecc) return ranges;
  // A damaged size in the header must not take the check into the VPD, which has no check bytes.
  const least = isMeasurementImage(xip) ? MEASUREMENT_REGION.end : 0;
  const end = vpd?.start === VPD_ADDRESS ? VPD_ADDRESS : Math.max(least, xipEnd(xip));
  return [{ start: 0, end }, ...ranges.filter(({ start }) => start >= end)];
}

/** The words of the WOF tables count from their own start, which is no multiple of nine. */
function everyWord({ length }: Uint8Array, regions: readonly ChipRegion[]): ByteRange[] {
  const starts = regions.includes(WOF_REGION) ? [0, WOF_REGION.start] : [0];
  return starts.map((start, i) => ({ start, end: starts[i + 1] ?? length }));
}
