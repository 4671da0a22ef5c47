// Files that hold another file, by their first bytes.

const SIGNATURES: readonly (readonly [start: string, name: string])[] = [
  ['\x1f\x8b\x08', 'a gzip file'],
  ['\xfd7zXZ\0', 'an xz file'],
  ['PK\x03\x04', 'a zip file'],
  ['PK\x05\x06', 'a zip file'],
  ['BZh9', 'a bzip2 file'],
  ['\x28\xb5\x2f\xfd', 'a Zstandard file'],
  ['7z\xbc\xaf\x27\x1c', 'a 7-Zip file'],
];

/** Each character of `start` stands for one byte. */
export function startsWithBytes(file: Uint8Array, start: string): boolean {
  return [...start].every((character, i) => file[i] === character.charCodeAt(0));
}

/** Such as "a gzip file", if that is what it is. */
export function archiveKindOf(file: Uint8Array): string | undefined {
  return SIGNATURES.find(([start]) => startsWithBytes(file, start))?.[1];
}
