import { useMemo, useState } from 'preact/hooks';
import { differingRanges } from '../../../server/src/formats/images/differences';
import type { ByteRange } from '../../../server/src/hardware/imageLayout';
import { ERASED } from '../../../server/src/hardware/seeprom';
import { base64Bytes } from '../../../server/src/protocol/panelsLog';
import { useHostMessages } from '../common/host';

/** Another image, held against the bytes that are shown. */
export interface Comparison {
  name: string;
  /** The length that it really has. */
  length: number;
  /** Cut or filled with erased bytes to the length of those that are shown. */
  bytes: Uint8Array;
  ranges: ByteRange[];
  close: () => void;
}

export function useComparison(shown: Uint8Array): Comparison | undefined {
  const [other, setOther] = useState<{ name: string; bytes: Uint8Array }>();
  useHostMessages((message) => {
    if (message.type === 'comparison') setOther({ ...message, bytes: base64Bytes(message.bytes) });
  });
  return useMemo(() => {
    if (!other) return undefined;
    const bytes = new Uint8Array(shown.length).fill(ERASED);
    bytes.set(other.bytes.subarray(0, shown.length));
    const ranges = differingRanges(shown, bytes);
    const close = (): void => setOther(undefined);
    return { name: other.name, length: other.bytes.length, bytes, ranges, close };
  }, [shown, other]);
}
