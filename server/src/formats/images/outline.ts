// An image's contents as a tree of named ranges: regions, XIP sections, VPD records and keywords.
import { asciiText, isPrintable } from '../../hardware/ascii';
import { unpaddedLength } from '../../hardware/bytes';
import { rangeHolds, type ByteRange, type ChipRegion } from '../../hardware/imageLayout';
import { counted, hex, hexBytes } from '../../hardware/notation';
import { ERASED } from '../../hardware/seeprom';
import type { Vpd, VpdKeyword, VpdRecord } from '../../hardware/vpd';
import { VPD_KEYWORD_MEANINGS } from '../../hardware/vpdFormat';
import {
  XIP_FIELDS,
  XIP_HEADER_BYTES,
  XIP_SECTION_TABLE,
  xipChipAddress,
  type XipHeader,
  type XipImage,
} from '../../hardware/xip';
import { xipEnd, type ImageContents } from './contents';

/** Its addresses are the chip's. In an image that is cut short, they may lie past the end. */
export interface ImagePart extends ByteRange {
  readonly kind: 'region' | 'xip' | 'section' | 'field' | 'vpd' | 'record' | 'keyword' | 'filler';
  readonly name: string;
  /** Its value, or its size. */
  readonly detail: string;
  readonly children: readonly ImagePart[];
}

const MOST_BYTES_SHOWN = 16;
const MOST_CHARACTERS_SHOWN = 255;
/** These keywords hold the VPD together, and say nothing about the card. */
const STRUCTURAL_KEYWORDS = ['RT', 'PT', 'PF'];

export function outlineOf(bytes: Uint8Array, { regions, xip, vpd }: ImageContents): ImagePart[] {
  const structures = [xip && xipPart(xip), vpd && vpdPart(vpd)].filter((one) => one !== undefined);
  const fits = (part: ImagePart, region: ChipRegion): boolean =>
    part.start === region.start && part.end <= region.end;
  const regionParts = regions.map((region): ImagePart => {
    const { start, name } = region;
    const end = Math.min(region.end, bytes.length);
    const isErased = bytes.subarray(start, end).every((byte) => byte === ERASED);
    const children = structures.filter((part) => fits(part, region));
    return { kind: 'region', name, start, end, detail: isErased ? 'erased' : '', children };
  });
  const loose = structures.filter((part) => !regions.some((region) => fits(part, region)));
  return inOrder([...loose, ...regionParts]);
}

/** The parts that hold the whole range, from the outermost to the innermost. */
export function partsHolding(parts: readonly ImagePart[], range: ByteRange): ImagePart[] {
  const part = parts.find((one) => rangeHolds(one, range.start) && range.end <= one.end);
  return part ? [part, ...partsHolding(part.children, range)] : [];
}

/** `primary VPD › VINI › PN`. A region's name stands for the one structure that it holds. */
export function pathText(path: readonly ImagePart[]): string {
  const isImplied = ({ kind }: ImagePart, index: number): boolean =>
    index > 0 && (kind === 'xip' || kind === 'vpd');
  return path
    .filter((part, index) => !isImplied(part, index))
    .map(({ name }) => name)
    .join(' › ');
}

function inOrder(parts: ImagePart[]): ImagePart[] {
  return parts.sort((a, b) => a.start - b.start);
}

function leaf(kind: ImagePart['kind'], name: string, range: ByteRange, detail = ''): ImagePart {
  return { kind, name, start: range.start, end: range.end, detail, children: [] };
}

function xipPart(xip: XipImage): ImagePart {
  const { header, sections, ecc } = xip;
  const onChip = (offset: number, size: number): ByteRange => ({
    start: xipChipAddress(xip, offset),
    end: xipChipAddress(xip, offset + size),
  });
  const { offset, entries, entryBytes } = XIP_SECTION_TABLE;
  const fields = Object.entries(XIP_FIELDS).map(([key, field]) => {
    const detail = header ? fieldText(key as keyof XipHeader, header) : '';
    return leaf('field', field.label, onChip(field.offset, field.size), detail);
  });
  fields.push(leaf('filler', 'section table', onChip(offset, entries * entryBytes)));
  const headerPart = {
    ...leaf('section', '.header', onChip(0, XIP_HEADER_BYTES), counted(XIP_HEADER_BYTES, 'byte')),
    children: inOrder(fields),
  };
  const others = sections
    .filter(({ name }) => name !== '.header')
    .map(({ name, offset, size }) =>
      leaf('section', name, onChip(offset, size), counted(size, 'byte')),
    );
  const size = header ? `${counted(header.imageSize, 'byte')}, ` : '';
  const detail = `${size}${ecc ? 'with' : 'without'} check bytes`;
  return {
    ...leaf('xip', 'XIP image', { start: 0, end: xipEnd(xip) }, detail),
    children: inOrder([headerPart, ...others]),
  };
}

function fieldText(key: keyof XipHeader, header: XipHeader): string {
  const value = header[key];
  if (typeof value === 'string') return `"${value}"`;
  if (typeof value === 'bigint') return hex(value, 8);
  if (key === 'buildDate') return String(value).replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  if (key !== 'buildTime' || header.buildDate === 0) return String(value);
  return String(value)
    .padStart(4, '0')
    .replace(/^(\d\d)(\d\d)$/, '$1:$2');
}

function vpdPart(vpd: Vpd): ImagePart {
  const { records } = vpd;
  const blocks = records.flatMap(({ name, eccBlock }) =>
    eccBlock ? [leaf('filler', `ECC block of ${name}`, eccBlock, 'not verified')] : [],
  );
  return {
    ...leaf('vpd', 'VPD', vpd, counted(records.length, 'record')),
    children: [...inOrder(records.map(recordPart)), ...inOrder(blocks)],
  };
}

function recordPart(record: VpdRecord): ImagePart {
  return { ...leaf('record', record.name, record), children: record.keywords.map(keywordPart) };
}

function keywordPart(keyword: VpdKeyword): ImagePart {
  const { name, data } = keyword;
  const meaning = VPD_KEYWORD_MEANINGS[name];
  const kind = STRUCTURAL_KEYWORDS.includes(name) ? 'filler' : 'keyword';
  return leaf(kind, name, keyword, keywordText(data) + (meaning ? ` (${meaning})` : ''));
}

/** Text in quotes where the data is text, which zeros may pad, and otherwise hex. */
function keywordText(data: Uint8Array): string {
  const text = data.subarray(0, unpaddedLength(data));
  if (data.length === 0) return 'empty';
  if (text.length === 0) return counted(data.length, 'zero byte');
  // One printable byte before zeros is more likely a number than a word.
  const isText = text.every(isPrintable) && (text.length > 1 || data.length === 1);
  if (!isText) return hexBytes(data, MOST_BYTES_SHOWN);
  const cut = text.length > MOST_CHARACTERS_SHOWN ? ` … (${data.length} bytes)` : '';
  return `"${asciiText(text.subarray(0, MOST_CHARACTERS_SHOWN))}"${cut}`;
}
