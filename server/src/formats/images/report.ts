// What `spiseq inspect` prints, as lines and as JSON.
import { CODEWORD_BYTES, verifyAt } from '../../hardware/ecc';
import { addressText, rangeText, type ByteRange } from '../../hardware/imageLayout';
import { counted, hexBytes, listed } from '../../hardware/notation';
import { ERASED } from '../../hardware/seeprom';
import type { Vpd, VpdRecord } from '../../hardware/vpd';
import type { XipImage } from '../../hardware/xip';
import {
  IMAGE_FORMATS,
  imageWarningText,
  type ImageFormat,
  type LoadedImage,
} from '../../protocol/imageFormat';
import type { ImageContents } from './contents';
import type { PartDifferences } from './differences';
import { partsHolding, pathText, type ImagePart } from './outline';

export interface InspectedImage extends LoadedImage {
  /** Of its file. */
  readonly name: string;
  readonly format: ImageFormat;
  readonly contents: ImageContents;
  readonly outline: readonly ImagePart[];
}

/** Lists for people stop at these lengths. The JSON has everything. */
const MOST_WORDS = 20;
const MOST_RANGES_IN_PART = 8;
const MOST_BYTES = 8;

export function contentsLines(image: InspectedImage): string[] {
  const { name, format, bytes, contents, outline } = image;
  const { regions, engine, xip, vpd, problems } = contents;
  const layout = regions.length > 0 ? `, shown with the regions of engine ${engine}` : '';
  const lines = [`${name}: ${IMAGE_FORMATS[format]}, ${counted(bytes.length, 'byte')}${layout}`];
  if (outline.length > 0) lines.push('', ...outlineLines(outline, ''));
  lines.push('');
  if (bytes.every((byte) => byte === ERASED)) lines.push('Every byte is erased (0xFF).');
  else if (!xip && !vpd) lines.push('There is no XIP image at 0, and no VPD at 0 or 0x30000.');
  lines.push(...eccLines(image));
  if (problems.length > 0) lines.push(`${counted(problems.length, 'problem')}:`);
  else if (xip || vpd) lines.push('No structure is broken.');
  return lines.concat(
    problems.map(({ address, message }) => `  ${addressText(address)}  ${message}`),
  );
}

function outlineLines(parts: readonly ImagePart[], indent: string): string[] {
  const shown = parts.filter(({ kind }) => kind !== 'filler');
  const width = shown.reduce((most, { name }) => Math.max(most, name.length), 0);
  return shown.flatMap((part) => [
    `${rangeText(part).padEnd(15)}  ${indent}${part.name.padEnd(width)}  ${part.detail}`.trimEnd(),
    ...outlineLines(part.children, `${indent}  `),
  ]);
}

function eccLines({ bytes, contents: { ecc }, outline }: InspectedImage): string[] {
  if (!ecc)
    return ['ECC: no part of this image is known to have check bytes. --ecc checks every word.'];
  const { ranges, words, correctable, uncorrectable } = ecc;
  const wordLines = (addresses: readonly number[]): string[] => {
    const lines = addresses.slice(0, MOST_WORDS).map((start) => {
      const verdict = verifyAt(bytes, start);
      const what =
        verdict.kind === 'corrected' ? `correctable: bit ${verdict.bit} is wrong` : 'uncorrectable';
      const where = pathText(partsHolding(outline, { start, end: start + CODEWORD_BYTES }));
      return `  ${addressText(start)}  ${what}${where && `, in ${where}`}`;
    });
    return [...lines, ...more(addresses.length - MOST_WORDS, '  ')];
  };
  const where = listed(ranges.filter(({ start, end }) => end > start).map(rangeText), 'and');
  const counts = `${correctable.length} correctable, ${uncorrectable.length} uncorrectable`;
  return [
    `ECC: ${counted(words, 'word')} checked${where && ` in ${where}`}: ${counts}.`,
    ...wordLines(uncorrectable),
    ...wordLines(correctable),
  ];
}

function more(count: number, indent: string): string[] {
  return count > 0 ? [`${indent}and ${count} more, which --json lists`] : [];
}

export function differenceLines(
  image: InspectedImage,
  other: InspectedImage,
  differences: readonly PartDifferences[],
): string[] {
  const total = differences.reduce((sum, { ranges }) => sum + byteCount(ranges), 0);
  const verdict = total === 0 ? 'no byte differs' : counted(total, 'byte differs', 'bytes differ');
  const lines = ['', `Against ${other.name}: ${verdict}.`];
  if (other.bytes.length !== image.bytes.length) {
    const length = counted(other.bytes.length, 'byte');
    lines.push(`It has ${length}. The shorter image counts as erased past its end.`);
  }
  for (const { path, ranges } of differences) {
    const [here, there] = [image, other].map(({ outline }) => valueAt(outline, path));
    const values = here && there && here !== there ? `: ${here} here, ${there} there` : '';
    lines.push(`  ${pathText(path) || 'outside any known part'}${values}`);
    for (const range of ranges.slice(0, MOST_RANGES_IN_PART)) {
      const [these, those] = [image, other].map(({ bytes }) => bytesText(bytes, range));
      lines.push(`    ${rangeText(range).padEnd(15)}  ${these} here, ${those} there`);
    }
    lines.push(...more(ranges.length - MOST_RANGES_IN_PART, '    '));
  }
  return lines;
}

function byteCount(ranges: readonly ByteRange[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, 0);
}

function bytesText(bytes: Uint8Array, { start, end }: ByteRange): string {
  const shown = Uint8Array.from(
    { length: Math.min(end - start, MOST_BYTES) },
    (_, i) => bytes[start + i] ?? ERASED,
  );
  return hexBytes(shown) + (end - start > MOST_BYTES ? ' …' : '');
}

/** The value of the keyword or header field with the same names as `path`, wherever it lies. */
function valueAt(parts: readonly ImagePart[], path: readonly ImagePart[]): string | undefined {
  const [first, ...rest] = path;
  const part = parts.find(({ name }) => name === first?.name);
  if (part && rest.length > 0) return valueAt(part.children, rest);
  return part?.kind === 'keyword' || part?.kind === 'field' ? part.detail : undefined;
}

export function contentsJson({ name, format, bytes, warnings, contents }: InspectedImage): object {
  const { engine, regions, xip, vpd, ecc, problems } = contents;
  return {
    format,
    size: bytes.length,
    engine: engine ?? null,
    regions: regions.map((region) => ({ name: region.name, ...extentJson(region) })),
    xip: xip ? xipJson(xip) : null,
    vpd: vpd ? vpdJson(vpd) : null,
    ecc: ecc ? { correctable: ecc.correctable, uncorrectable: ecc.uncorrectable } : null,
    problems: problems.map(({ address, message }) => `${addressText(address)}: ${message}`),
    warnings: warnings.map((warning) => imageWarningText(name, warning)),
  };
}

export function differencesJson(differences: readonly PartDifferences[]): object[] {
  return differences.flatMap(({ path, ranges }) => {
    const names = path.map(({ name }) => name);
    return ranges.map((range) => ({ ...extentJson(range), in: names }));
  });
}

function extentJson({ start, end }: ByteRange): object {
  return { offset: start, size: end - start };
}

function xipJson({ ecc, header, sections }: XipImage): object {
  return {
    ecc,
    size: header?.imageSize ?? null,
    sections: sections.map(({ name, offset, size }) => ({ name, offset, size })),
  };
}

function vpdJson({ start, records }: Vpd): object {
  const entries = records.map((record) => [record.name, keywordsJson(record)]);
  return { offset: start, records: Object.fromEntries(entries) as object };
}

/** A keyword that a record has several times, as VTOC may have PT, gives all its data in order. */
function keywordsJson({ keywords }: VpdRecord): object {
  const digits = new Map<string, string>();
  for (const { name, data } of keywords) {
    digits.set(name, (digits.get(name) ?? '') + hexBytes(data).replaceAll(' ', ''));
  }
  return Object.fromEntries(digits);
}
