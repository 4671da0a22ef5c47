// The BMC's driver for the SBE FIFO: it sends a chip-op and fetches the response, a word at a time.
import { hex } from '../hardware/notation';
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
import { decodeReply, encodeRequest, type ChipOpResult } from '../hardware/sbeProtocol';
import { RouteError, type FsiDriver } from './fsiDriver';

/** Linux polls for seconds. The simulated SBE takes no time, so two polls are enough. */
const POLLS = 2;

export const LOST_WORD_ADVICE =
  'A word was lost or repeated, through a chip-op left unfinished or a retried FSI access. ' +
  `Reset the FIFOs first: \`putcfam ${hex(SBE_FIFO.requestReset)}, 1\`.`;

export class SbeUnavailableError extends RouteError {
  constructor(
    /** What the SBE is instead of ready. */
    readonly reason: string,
    state: number,
  ) {
    super(
      `The SBE takes no chip-op, since it is ${reason}: CFAM address ${hex(SBE_STATE_REGISTER)} ` +
        `reads ${hex(state, 8)}. A ready SBE shows ${hex(SBE_READY, 8)}.`,
    );
  }
}

export class SbeDriver {
  constructor(private readonly fsi: FsiDriver) {}

  /** The result may hold a failure status. If there is no result, it throws a `RouteError`. */
  submit(code: number, parameters: readonly number[]): ChipOpResult {
    this.prepare();
    this.send(encodeRequest(code, parameters));
    return decodeReply(code, this.receive()) ?? this.giveUp('is malformed');
  }

  /** Resets the FIFOs, so that the next chip-op starts afresh. `problem` follows "the response". */
  giveUp(problem: string): never {
    this.reset();
    throw new RouteError(`The SBE's response ${problem}. ${LOST_WORD_ADVICE}`);
  }

  private prepare(): void {
    const { fsi } = this;
    const state = fsi.read(SBE_STATE_REGISTER);
    const reason = whySbeIsUnavailable(state);
    if (reason) throw new SbeUnavailableError(reason, state);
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
}
