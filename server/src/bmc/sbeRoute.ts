// The route `sbefifo`: each register access is a chip-op, sent and fetched a word at a time.
import { scomAddress } from '../hardware/board';
import { hex } from '../hardware/notation';
import { registerNameAt } from '../hardware/registers';
import {
  fifoCount,
  FifoFlag,
  isEotAt,
  SBE_FIFO,
  SBE_FIFO_ENTRIES,
  SBE_READY,
  SBE_STATE_REGISTER,
  whySbeIsUnavailable,
} from '../hardware/sbeFifo';
import {
  ChipOpCode,
  decodeReply,
  describeSbeStatus,
  encodeRequest,
  SbeStatus,
} from '../hardware/sbeProtocol';
import type { Word } from '../hardware/word';
import type { FsiDriver } from './fsiDriver';
import { RouteError, type Route } from './route';

/** Linux polls for seconds. This SBE has done all that it will by the second poll. */
const POLLS = 2;

const CONFUSED =
  'A word was lost or repeated, through a chip-op left unfinished or a retried FSI access. ' +
  `Reset the FIFOs first: \`putcfam ${hex(SBE_FIFO.requestReset)}, 1\`.`;

export class SbeRoute implements Route {
  constructor(private readonly fsi: FsiDriver) {}

  read(engine: number, offset: number): Word {
    const [hi, lo, ...more] = this.scom(ChipOpCode.getScom, engine, offset, []);
    if (hi === undefined || lo === undefined || more.length > 0) this.giveUp('is malformed');
    return { hi: hi | 0, lo: lo | 0 };
  }

  write(engine: number, offset: number, value: Word): void {
    this.scom(ChipOpCode.putScom, engine, offset, [value.hi, value.lo]);
  }

  private scom(code: number, engine: number, offset: number, value: number[]): readonly number[] {
    this.prepare();
    this.send(encodeRequest(code, [0, scomAddress(engine, offset), ...value]));
    const { status, data = [] } = decodeReply(code, this.receive()) ?? this.giveUp('is malformed');
    if (status === SbeStatus.ok) return data;
    const verb = code === ChipOpCode.getScom ? 'read' : 'write';
    const cure =
      status === SbeStatus.denied
        ? 'In secure mode it reads the SPI registers but writes none. Use `.via fsi2spi`, or `.target p10`.'
        : CONFUSED;
    throw new RouteError(
      `The SBE refuses to ${verb} \`${registerNameAt(offset)}\` of engine ${engine}, with the status ` +
        `${describeSbeStatus(status)}. ${cure}`,
    );
  }

  private prepare(): void {
    const { fsi } = this;
    const state = fsi.read(SBE_STATE_REGISTER);
    const trouble = whySbeIsUnavailable(state);
    if (trouble) {
      throw new RouteError(
        `The SBE takes no chip-op, since it is ${trouble}: CFAM address ${hex(SBE_STATE_REGISTER)} ` +
          `reads ${hex(state, 8)}. A ready SBE shows ${hex(SBE_READY, 8)}.`,
      );
    }
    const up = fsi.read(SBE_FIFO.upStatus);
    const down = fsi.read(SBE_FIFO.downStatus);
    if (up !== FifoFlag.empty || down !== FifoFlag.empty) this.reset();
  }

  private send(words: readonly number[]): void {
    let room = 0;
    for (let index = 0; index <= words.length; index++, room--) {
      if (room === 0)
        room = SBE_FIFO_ENTRIES - fifoCount(this.poll(SBE_FIFO.upStatus, FifoFlag.full));
      if (index < words.length) this.fsi.write(SBE_FIFO.push, words[index]!);
      else this.fsi.write(SBE_FIFO.pushEot, 1);
    }
  }

  private receive(): number[] {
    const words: number[] = [];
    for (;;) {
      const status = this.poll(SBE_FIFO.downStatus, FifoFlag.empty);
      for (let index = 0; index < fifoCount(status); index++) {
        const word = this.fsi.read(SBE_FIFO.pop);
        if (isEotAt(status, index)) {
          this.fsi.write(SBE_FIFO.acknowledgeEot, 1);
          return words;
        }
        words.push(word);
      }
    }
  }

  /** The status, once `flag` is clear in it. */
  private poll(address: number, flag: number): number {
    for (let polls = 0; polls < POLLS; polls++) {
      const status = this.fsi.read(address);
      if (!(status & flag)) return status;
    }
    return this.giveUp('does not come');
  }

  private reset(): void {
    this.fsi.write(SBE_FIFO.requestReset, 1);
    while (this.fsi.read(SBE_FIFO.upStatus) & FifoFlag.resetRequested);
  }

  private giveUp(complaint: string): never {
    this.reset();
    throw new RouteError(`The SBE's response ${complaint}. ${CONFUSED}`);
  }
}
