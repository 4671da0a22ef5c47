// A stand-in for any other device: it answers with the bytes that the program queued.
import { IDLE_MISO } from '../../hardware/board';
import type { SpiDevice } from './device';

export interface StubState {
  readonly kind: 'stub';
  replies: Uint8Array;
  next: number;
}

export function initialStubState(): StubState {
  return { kind: 'stub', replies: new Uint8Array(), next: 0 };
}

export class Stub implements SpiDevice {
  readonly kind = 'stub';
  readonly title = 'stub';
  readonly maxSckMHz = Infinity;
  readonly memories: SpiDevice['memories'] = {};

  constructor(readonly state: StubState) {}

  /** The replies that are not yet sent. */
  get queued(): Uint8Array {
    return this.state.replies.subarray(this.state.next);
  }

  queue(bytes: Uint8Array): void {
    const { queued } = this;
    const replies = new Uint8Array(queued.length + bytes.length);
    replies.set(queued);
    replies.set(bytes, queued.length);
    this.state.replies = replies;
    this.state.next = 0;
  }

  select(): void {
    // Replies run on from frame to frame.
  }

  exchange(): number {
    const { state } = this;
    return state.next < state.replies.length ? state.replies[state.next++]! : IDLE_MISO;
  }

  deselect(): void {
    // Likewise.
  }
}
