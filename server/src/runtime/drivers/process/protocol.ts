// The bytes on a driver's channel. docs/driver-protocol.md specifies them, and
// server/include/spiseq/channel.h is the other end.
import { concatBytes } from '../../../hardware/bytes';
import { hex } from '../../../hardware/notation';
import { sameWord, type Word } from '../../../hardware/word';

export const CallKind = {
  getscom: 3,
  putscom: 4,
  getcfam: 5,
  putcfam: 6,
  delay: 7,
  now: 8,
  peek: 9,
  poke: 10,
} as const;
export type CallKind = (typeof CallKind)[keyof typeof CallKind];

const HELLO = 1;
const SITE = 2;

/** What a function of <spiseq.h> returns. */
export const CallStatus = { ok: 0, locked: 1, badAddress: 4, fsiFailed: 8, outOfRange: 9 } as const;

export const MAX_PREDICTIONS = 1024;
export const MAX_PAYLOAD_BYTES = 1 << 20;
export const MAX_SITES = 0xffff;
const MAX_FRAMES = 64;
const REQUEST_BYTES = 32;
const ANSWER_BYTES = 16;
const PREDICTION_BYTES = 24;

/** It spells "spiseq", and then gives the version. */
const MAGIC: Word = { hi: 0x73706973, lo: 0x65710001 };

/** One call of a function of <spiseq.h>. */
export interface DriverCall {
  readonly kind: CallKind;
  /** Where it was made, or 0 if that is not known. */
  readonly site: number;
  /** For peek and poke, `hi` is the engine. */
  readonly address: Word;
  /** What is written, the length of a delay, or the length of a peek or poke. */
  readonly value: Word;
  /** What is poked. */
  readonly bytes?: Uint8Array;
}

export interface CallResult {
  readonly status: number;
  /** What was read. */
  readonly value: Word;
  /** What was peeked. */
  readonly bytes?: Uint8Array;
}

/** A call that the driver is expected to make, and what it will read. */
export interface Prediction {
  readonly call: DriverCall;
  readonly read: Word;
}

/** A place in the driver's source, with the calls that led there. */
export interface CallSite {
  /** As the compiler was given it. It is empty if the driver does not know it. */
  readonly file: string;
  readonly line: number;
  readonly functionName: string;
  /** The innermost comes first. */
  readonly returnAddresses: readonly bigint[];
}

export type ChannelRequest =
  | { readonly type: 'hello'; readonly takesPredictions: boolean; readonly memoryMap: string }
  | { readonly type: 'site'; readonly id: number; readonly site: CallSite }
  /** `followed` counts all the predictions that the process has followed, modulo 2^32. */
  | { readonly type: 'call'; readonly call: DriverCall; readonly followed: number };

/** The driver has broken the protocol. The message completes "The driver ...". */
export class ProtocolError extends Error {}

export function isAccessCall(kind: CallKind): boolean {
  return kind <= CallKind.putcfam;
}

function givesValue(kind: CallKind): boolean {
  return kind === CallKind.getscom || kind === CallKind.getcfam || kind === CallKind.now;
}

/** Cuts a stream of bytes into requests, however it arrives. */
export class RequestReader {
  private pending: Uint8Array = new Uint8Array();

  get isInsideRequest(): boolean {
    return this.pending.length > 0;
  }

  /** Throws a `ProtocolError`. */
  read(piece: Uint8Array): ChannelRequest[] {
    const bytes = this.isInsideRequest ? concatBytes(this.pending, piece) : piece;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const requests: ChannelRequest[] = [];
    let start = 0;
    for (;;) {
      checkKind(bytes, start);
      if (start + REQUEST_BYTES > bytes.length) break;
      const length = view.getUint32(start + 28);
      if (length > MAX_PAYLOAD_BYTES) {
        throw new ProtocolError(`announced ${length} bytes of payload, which is over 1 MiB`);
      }
      const end = start + REQUEST_BYTES + length;
      if (end > bytes.length) break;
      const payload = length > 0 ? copyOf(bytes, start + REQUEST_BYTES, end) : NO_BYTES;
      requests.push(decodeRequest(view, start, payload));
      start = end;
    }
    this.pending = start < bytes.length ? copyOf(bytes, start, bytes.length) : NO_BYTES;
    return requests;
  }
}

const NO_BYTES = new Uint8Array();

/** The caller may reuse its buffer. */
function copyOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.subarray(start, end));
}

/** It judges as many bytes as have come, so that a few stray ones do not look like a slow request. */
function checkKind(bytes: Uint8Array, start: number): void {
  const last = bytes[start + 3] ?? HELLO;
  const isSmall = !bytes[start] && !bytes[start + 1] && !bytes[start + 2];
  if (isSmall && last >= HELLO && last <= CallKind.poke) return;
  const shown = Array.from(bytes.subarray(start, start + 8), (byte) => hex(byte, 2).slice(2));
  throw new ProtocolError(`wrote bytes that are no request (${shown.join(' ')})`);
}

function decodeRequest(view: DataView, start: number, payload: Uint8Array): ChannelRequest {
  const kind = view.getUint32(start);
  const site = view.getUint32(start + 4);
  const address = { hi: view.getInt32(start + 8), lo: view.getInt32(start + 12) };
  const value = { hi: view.getInt32(start + 16), lo: view.getInt32(start + 20) };
  if (kind === HELLO) {
    if (!sameWord(address, MAGIC)) {
      throw new ProtocolError('speaks another version of the protocol: compile it again');
    }
    return { type: 'hello', takesPredictions: value.lo === 1, memoryMap: textOf(payload) };
  }
  if (kind === SITE) {
    return { type: 'site', id: site, site: decodeSite(address.lo >>> 0, value.lo >>> 0, payload) };
  }
  const isPoke = kind === CallKind.poke;
  const carries = isPoke && value.hi === 0 && value.lo >>> 0 <= MAX_PAYLOAD_BYTES ? value.lo : 0;
  if (payload.length !== carries) {
    throw new ProtocolError(`sent ${payload.length} bytes of payload where ${carries} belong`);
  }
  const bytes = isPoke ? payload : undefined;
  const call = { kind: kind as CallKind, site, address, value, bytes };
  return { type: 'call', call, followed: view.getUint32(start + 24) };
}

function decodeSite(line: number, depth: number, payload: Uint8Array): CallSite {
  if (depth > MAX_FRAMES || 8 * depth > payload.length) {
    throw new ProtocolError(`described a call stack of ${depth} frames in ${payload.length} bytes`);
  }
  const view = new DataView(payload.buffer, payload.byteOffset, payload.length);
  const returnAddresses = Array.from({ length: depth }, (_, i) => view.getBigUint64(8 * i));
  const [file = '', functionName = ''] = textOf(payload.subarray(8 * depth)).split('\0');
  return { file, line, functionName, returnAddresses };
}

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

/** Writes answers into one buffer, so each is valid only until the next. */
export class AnswerWriter {
  private readonly bytes = new Uint8Array(ANSWER_BYTES + MAX_PAYLOAD_BYTES);
  private readonly view = new DataView(this.bytes.buffer);

  /** `firstSite` is the number that the predictions have for the process's site 0. */
  write(result: CallResult, predictions: readonly Prediction[], firstSite: number): Uint8Array {
    const { view } = this;
    const { status, value, bytes } = result;
    const length = bytes?.length ?? predictions.length * PREDICTION_BYTES;
    view.setUint32(0, status);
    view.setUint32(4, length);
    this.setWord(8, value);
    if (bytes) this.bytes.set(bytes, ANSWER_BYTES);
    let at = ANSWER_BYTES;
    for (const { call, read } of predictions) {
      view.setUint32(at, call.kind);
      view.setUint32(at + 4, call.site - firstSite);
      this.setWord(at + 8, call.address);
      this.setWord(at + 16, givesValue(call.kind) ? read : call.value);
      at += PREDICTION_BYTES;
    }
    return this.bytes.subarray(0, ANSWER_BYTES + length);
  }

  private setWord(at: number, { hi, lo }: Word): void {
    this.view.setInt32(at, hi);
    this.view.setInt32(at + 4, lo);
  }
}
