// The outline's tree as the rows that are unfolded now.
import type { ImagePart } from '../../../server/src/formats/images/outline';
import {
  addressText,
  type ByteRange,
  type ImageProblem,
} from '../../../server/src/hardware/imageLayout';

export interface OutlineRow extends ByteRange {
  /** It stays the same while the bytes are edited. */
  key: string;
  kind: ImagePart['kind'] | 'problem';
  name: string;
  detail: string;
  depth: number;
  /** Absent if it has nothing to unfold. */
  isOpen?: boolean;
}

/** VINI is the record with the part number and the serial number. */
function startsOpen({ kind, name }: ImagePart): boolean {
  return kind === 'record' ? name === 'VINI' : kind !== 'section';
}

/** `toggled` has the keys of the rows that the user has folded or unfolded. */
export function partRows(
  parts: readonly ImagePart[],
  toggled: ReadonlySet<string>,
  depth = 0,
): OutlineRow[] {
  return parts.flatMap(({ children, ...part }) => {
    const key = `${part.start} ${depth} ${part.name}`;
    if (children.length === 0) return [{ ...part, key, depth }];
    const isOpen = startsOpen({ ...part, children }) !== toggled.has(key);
    return [
      { ...part, key, depth, isOpen },
      ...(isOpen ? partRows(children, toggled, depth + 1) : []),
    ];
  });
}

export function problemRows(problems: readonly ImageProblem[], size: number): OutlineRow[] {
  return problems.map(({ address, message }, index) => {
    // A structure that is cut short is shown at the last byte that it has.
    const start = Math.min(address, size - 1);
    const names = { key: `problem ${index}`, name: addressText(address), detail: message };
    return { ...names, kind: 'problem', start, end: start + 1, depth: 0 };
  });
}
