// A stand-in for any other device: it answers with the bytes that the program queued.
import { IDLE_MISO } from '../../hardware/board';
import { counted } from '../../hardware/notation';
import type { Device, DeviceKind, DevicePort, DeviceProperty } from './device';

interface StubState {
  replies: Uint8Array;
  next: number;
}

export const STUB: DeviceKind<StubState> = {
  name: 'stub',
  title: 'stub',
  summary: 'Any other device: it answers with the bytes queued by `reply`.',
  maxSckMHz: Infinity,
  options: {},
  memories: {},
  initialState: () => ({ replies: new Uint8Array(), next: 0 }),
  create: (state, port) => new Stub(state, port),
  summarize: ({ length }) => `${counted(length, 'byte')} to the stub`,
};

class Stub implements Device {
  readonly kind = STUB;
  readonly memories = {};

  constructor(
    private readonly state: StubState,
    readonly port: DevicePort,
  ) {}

  queue(bytes: Uint8Array): number {
    const { unsent } = this;
    const replies = new Uint8Array(unsent.length + bytes.length);
    replies.set(unsent);
    replies.set(bytes, unsent.length);
    this.state.replies = replies;
    this.state.next = 0;
    return replies.length;
  }

  select(): void {
    // The replies run on from frame to frame, so a frame's start and end change nothing.
  }

  exchange(): number {
    const { state } = this;
    return state.next < state.replies.length ? state.replies[state.next++]! : IDLE_MISO;
  }

  deselect(): void {
    // See `select`.
  }

  inspect(): DeviceProperty[] {
    return [{ name: 'replies', value: this.unsent }];
  }

  private get unsent(): Uint8Array {
    return this.state.replies.subarray(this.state.next);
  }
}
