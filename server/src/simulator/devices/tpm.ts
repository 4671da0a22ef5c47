// A TPM's SPI framing over a plain register file and a data FIFO. TPM commands are not interpreted.
//
//   MOSI   read or write, length │ address, 3 bytes │                │       │ data of a write
//   MISO                         │                  │ 00 × `waits`   │ 01    │ data of a read
import { IDLE_MISO } from '../../hardware/board';
import {
  fifoLocalityAt,
  TPM_HEADER_BYTES,
  TPM_ID,
  TPM_ID_OFFSET,
  TPM_LOCALITIES,
  TPM_LOCALITY_BYTES,
  TPM_MAX_SCK_MHZ,
  TPM_READY,
  TPM_REGISTER_BYTES,
  tpmRequest,
} from '../../hardware/tpm';
import { Memory } from '../memory';
import { counted, hex } from '../../hardware/notation';
import {
  dequeue,
  emptyByteQueue,
  enqueue,
  enqueueByte,
  queuedBytes,
  type ByteQueue,
} from './byteQueue';
import {
  addressAfterCommand,
  type Device,
  type DeviceKind,
  type DevicePort,
  type DeviceProperty,
  type FrameBytes,
  type OptionValues,
} from './device';
import { tpmFields } from './fields';

interface TpmState {
  /** How many 0x00 bytes it sends before it is ready. */
  readonly waits: number;
  readonly memories: { array: Memory };
  /** What `reply` has queued. A read of any locality's FIFO takes these first. */
  readonly replies: ByteQueue;
  /** By locality: what has been written to its FIFO, and not yet read back. */
  readonly fifos: ByteQueue[];
  /** The bytes seen in this frame. */
  position: number;
  request: number;
  address: number;
}

export const TPM: DeviceKind<TpmState> = {
  name: 'tpm',
  title: 'TPM',
  summary: 'The SPI framing of a TPM 2.0, over a plain register file and a FIFO.',
  maxSckMHz: TPM_MAX_SCK_MHZ,
  options: {
    waits: {
      type: 'integer',
      most: 1_000_000,
      summary: 'The wait bytes that it sends before it is ready.',
    },
  },
  memories: { array: { reference: 'tpm', title: 'TPM', label: 'registers' } },
  initialState,
  create: (state, port) => new Tpm(state, port),
  summarize,
  fields: tpmFields,
};

function initialState({ waits = 0 }: OptionValues): TpmState {
  let array = Memory.filled(TPM_REGISTER_BYTES, 0);
  for (let locality = 0; locality < TPM_LOCALITIES; locality++) {
    array = array.with(locality * TPM_LOCALITY_BYTES + TPM_ID_OFFSET, new Uint8Array(TPM_ID));
  }
  return {
    waits: waits as number,
    memories: { array },
    replies: emptyByteQueue(),
    fifos: Array.from({ length: TPM_LOCALITIES }, emptyByteQueue),
    position: 0,
    request: 0,
    address: 0,
  };
}

function summarize({ length, mosi, miso }: FrameBytes): string {
  const request = tpmRequest(mosi[0]!);
  const verb = request.reads ? 'TPM read' : 'TPM write';
  if (length < TPM_HEADER_BYTES) return `${verb}, with no whole address`;
  const waits = miso.indexOf(TPM_READY, TPM_HEADER_BYTES) - TPM_HEADER_BYTES;
  const waited = waits > 0 ? `, after ${counted(waits, 'wait')}` : '';
  return `${verb} ${hex(addressAfterCommand(mosi), 6)}, ${counted(request.length, 'byte')}${waited}`;
}

class Tpm implements Device {
  readonly kind = TPM;
  readonly memories: Device['memories'];

  constructor(
    private readonly state: TpmState,
    readonly port: DevicePort,
  ) {
    this.memories = state.memories;
  }

  queue(bytes: Uint8Array): number {
    return enqueue(this.state.replies, bytes);
  }

  select(): void {
    this.state.position = 0;
    this.state.address = 0;
  }

  exchange(mosi: number): number {
    const { state } = this;
    const position = state.position++;
    const ready = TPM_HEADER_BYTES + state.waits;
    if (position === 0) state.request = mosi;
    else if (position < TPM_HEADER_BYTES) state.address = (state.address << 8) | mosi;
    else if (position === ready) return TPM_READY;
    else if (position > ready) return this.moveData(position - ready - 1, mosi);
    return IDLE_MISO;
  }

  deselect(): void {
    // Each byte took effect as it passed.
  }

  inspect(): DeviceProperty[] {
    const { replies, fifos } = this.state;
    const written = fifos.map((fifo, locality) => ({
      name: `FIFO of locality ${locality}`,
      value: queuedBytes(fifo),
      note: 'written, and not yet read',
    }));
    return [
      { name: 'replies', value: queuedBytes(replies) },
      ...written.filter(({ value }) => value.length > 0),
    ];
  }

  private moveData(index: number, mosi: number): number {
    const { request, address, replies, fifos } = this.state;
    const { reads, length } = tpmRequest(request);
    if (index >= length) return IDLE_MISO;
    const register = (address + index) % TPM_REGISTER_BYTES;
    // A frame that starts at the FIFO stays there, however long it is.
    const locality = fifoLocalityAt(address);
    const fifo = locality === undefined ? undefined : fifos[locality];
    if (reads) return (fifo && (dequeue(replies) ?? dequeue(fifo))) ?? this.readRegister(register);
    if (fifo) enqueueByte(fifo, mosi);
    else this.writeRegister(register, mosi);
    return IDLE_MISO;
  }

  private readRegister(address: number): number {
    this.port.touched('array', 'read', address, 1);
    return this.state.memories.array.byteAt(address);
  }

  private writeRegister(address: number, byte: number): void {
    const { memories } = this.state;
    memories.array = memories.array.with(address, Uint8Array.of(byte));
    this.port.touched('array', 'write', address, 1);
  }
}
