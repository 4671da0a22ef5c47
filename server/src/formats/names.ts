// Names for what goes into generated code.

/** The last part of a path, with nothing left in it that could end a comment in C or a shell. */
export function plainFileName(path: string): string {
  return path.replace(/^.*[\\/]/s, '').replace(/[^\p{L}\p{N} ._-]/gu, '_');
}

/** Gives out each name once: `read`, then `read_2`, and so on. */
export function uniqueNames(): (wanted: string) => string {
  const taken = new Set<string>();
  const lastNumbers = new Map<string, number>();
  return (wanted) => {
    let number = lastNumbers.get(wanted) ?? 1;
    let name = wanted;
    while (taken.has(name)) name = `${wanted}_${++number}`;
    lastNumbers.set(wanted, number);
    taken.add(name);
    return name;
  };
}
