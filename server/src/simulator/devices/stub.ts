// A stand-in for any other device: it answers with the bytes that the program queued.
import { IDLE_MISO } from '../../hardware/board';
import { counted } from '../../hardware/notation';
import { dequeue, emptyByteQueue, enqueue, queuedBytes, type ByteQueue } from './byteQueue';
import type { Device, DeviceKind, DevicePort, DeviceProperty } from './device';

interface StubState {
  readonly replies: ByteQueue;
}

export const STUB: DeviceKind<StubState> = {
  name: 'stub',
  title: 'stub',
  summary: 'Any other device: it answers with the bytes queued by `reply`.',
  maxSckMHz: Infinity,
  options: {},
  memories: {},
  initialState: () => ({ replies: emptyByteQueue() }),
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
    return enqueue(this.state.replies, bytes);
  }

  select(): void {
    // The replies run on from frame to frame, so a frame's start and end change nothing.
  }

  exchange(): number {
    return dequeue(this.state.replies) ?? IDLE_MISO;
  }

  deselect(): void {
    // See `select`.
  }

  inspect(): DeviceProperty[] {
    return [{ name: 'replies', value: queuedBytes(this.state.replies) }];
  }
}
