/** The last part of a path, with nothing left in it that could end a comment in C or a shell. */
export function plainFileName(path: string): string {
  return path.replace(/^.*[\\/]/s, '').replace(/[^\p{L}\p{N} ._-]/gu, '_');
}
