// Vital product data (VPD) in IBM's IPZ format. Sources: Hostboot's `ipvpd.C`, and
// https://github.com/openbmc/openpower-vpd-parser. All 16-bit numbers are little-endian.
//
//   VPD       ECC of VHDR (11 bytes), VHDR, VTOC, the other records, their ECC blocks
//   record    0x84, length of the keywords (2), RT, more keywords, PF, 0x78
//   keyword   name (2), length (1, or 2 if the name starts with #), data
//
// The keyword PT is a table of records. VHDR's lists VTOC, and VTOC's lists all the others.

export const VHDR_OFFSET = 11;
export const SMALLEST_RECORD_BYTES = 44;
export const START_TAG = 0x84;
export const END_TAG = 0x78;
/** The two tags and the length. */
export const RECORD_FRAME_BYTES = 4;
export const RECORD_NAME_OFFSET = 6;
export const RECORD_NAME_BYTES = 4;

/** A PT entry starts with the record's name. These are the offsets of its 16-bit numbers. */
export const PT_ENTRY = { type: 4, offset: 6, length: 8, eccOffset: 10, eccLength: 12 } as const;
export const PT_ENTRY_BYTES = 14;
export const ENTRIES_PER_TABLE = 18;

/** The keywords of the record VINI that the BMC's inventory shows. */
export const VPD_ASSET_KEYWORDS = {
  PartNumber: 'PN',
  SerialNumber: 'SN',
  Model: 'CC',
  SparePartNumber: 'FN',
} as const;

export const VPD_KEYWORD_MEANINGS: Readonly<Partial<Record<string, string>>> = {
  RT: 'record name',
  VD: 'VPD version',
  PT: 'table of records',
  PF: 'padding',
  DR: 'description',
  PN: 'part number',
  SN: 'serial number',
  CC: 'CCIN, the card type',
  FN: 'FRU number',
};

/** How many bytes a keyword's length takes. */
export function lengthBytesOf(keyword: string): number {
  return keyword.startsWith('#') ? 2 : 1;
}
