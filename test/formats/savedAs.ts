// One text, as different people and programs save it.

const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16();

export const ENCODINGS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 LE with a BOM': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16 BE': utf16be,
  'UTF-16 BE with a BOM': (text) => utf16be(`\uFEFF${text}`),
};

const edited = (edit: (text: string) => string) => (text: string) => Buffer.from(edit(text));

/** Each takes a text with LF line ends. `;` must start a comment, or a line that is skipped. */
export const SAVED_AS: Record<string, (text: string) => Buffer> = {
  ...ENCODINGS,
  CRLF: edited((text) => text.replaceAll('\n', '\r\n')),
  CR: edited((text) => text.replaceAll('\n', '\r')),
  'no last newline': edited((text) => text.trimEnd()),
  'blank lines': edited((text) => `\n${text.replaceAll('\n', '\n\n')}`),
  'spaces around each line': edited((text) => text.replace(/^.+$/gm, '  $& ')),
  tabs: edited((text) => text.replace(/ +/g, '\t')),
  'non-breaking spaces': edited((text) => text.replace(/ |$/gm, '\u00A0')),
  'Latin-1 in a comment': (text) => Buffer.from(`; réglé à Zürich\n${text}`, 'latin1'),
};

/** For the formats that have no names of the user's own. */
export const SAVED_IN_ANY_CASE = {
  ...SAVED_AS,
  'upper case': edited((text) => text.toUpperCase()),
  'lower case': edited((text) => text.toLowerCase()),
};
