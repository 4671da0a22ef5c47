// A long numbered list, sent in pieces. It grows at its end, shrinks there when the run goes back
// in time, and forgets its oldest entries.

/** Replaces every entry from number `from` on. The client unpacks it only to show it. */
export interface LogUpdate {
  /** The entries before this number are forgotten. */
  first: number;
  from: number;
  count: number;
  /** The entries as JSON, deflated, in base64. */
  data: string;
}

export interface Log<Entry> {
  /** The number of `entries[0]`. */
  first: number;
  entries: Entry[];
}

export const EMPTY_LOG: Log<never> = { first: 0, entries: [] };

/** Adds `latest`, and drops the updates whose entries are all replaced or forgotten. */
export function withUpdate(earlier: LogUpdate[], latest: LogUpdate | undefined): LogUpdate[] {
  if (!latest) return earlier;
  const counts = ({ from, count }: LogUpdate): boolean =>
    from < latest.from && from + count > latest.first;
  return [...earlier.filter(counts), latest];
}

export async function updatedLog<Entry>(log: Log<Entry>, update: LogUpdate): Promise<Log<Entry>> {
  const place = (number: number): number => Math.max(0, number - log.first);
  const kept = log.entries.slice(place(update.first), place(update.from));
  const added = (await inflated(update.data)) as Entry[];
  return { first: update.from - kept.length, entries: kept.concat(added) };
}

export function base64Bytes(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function inflated(data: string): Promise<unknown> {
  const packed = new Blob([base64Bytes(data)]).stream();
  return new Response(packed.pipeThrough(new DecompressionStream('deflate'))).json();
}
