// The SBE's two FIFOs, as the CFAM sees them. The SBE takes no time, but it looks at them only when
// it must: when UP is full or has an EOT, and after each poll of a status.
import { EOT, FifoFlag, fifoStatus, SBE_FIFO, SBE_FIFO_ENTRIES } from '../../hardware/sbeFifo';
import { LONGEST_REQUEST, type Sbe } from './sbe';
import { initialSbeFifoState, type SbeFifoState } from './state';

export class SbeFifo {
  constructor(
    private readonly state: SbeFifoState,
    private readonly sbe: Sbe,
  ) {}

  /** It refuses a push with no room, and a pop with nothing to give. */
  accepts(address: number, access: 'read' | 'write'): boolean {
    const { up, response, resetRequested } = this.state;
    if (access === 'read') {
      return address !== SBE_FIFO.pop || (response.length > 0 && !resetRequested);
    }
    const pushes = address === SBE_FIFO.push || address === SBE_FIFO.pushEot;
    return !pushes || up.length < SBE_FIFO_ENTRIES || resetRequested;
  }

  read(address: number): number {
    const { up, response, eotPopped, resetRequested } = this.state;
    switch (address) {
      case SBE_FIFO.upStatus:
        return this.poll(fifoStatus(up) | (resetRequested ? FifoFlag.resetRequested : 0));
      case SBE_FIFO.downStatus:
        return this.poll(
          fifoStatus(response.slice(0, SBE_FIFO_ENTRIES)) |
            (eotPopped ? FifoFlag.eotPopped : 0) |
            (resetRequested ? FifoFlag.otherResetRequested : 0),
        );
      case SBE_FIFO.pop:
        return this.pop();
      default:
        return 0;
    }
  }

  write(address: number, value: number): void {
    switch (address) {
      case SBE_FIFO.push:
        this.push(value);
        break;
      case SBE_FIFO.pushEot:
        this.push(EOT);
        break;
      case SBE_FIFO.requestReset:
        this.state.resetRequested = true;
        break;
      // Linux performs a reset by writing to the address that pops.
      case SBE_FIFO.pop:
      case SBE_FIFO.performReset:
        this.reset();
        break;
      case SBE_FIFO.acknowledgeEot:
        this.state.eotPopped = false;
        this.serve();
        break;
    }
  }

  private poll(status: number): number {
    this.serve();
    return status;
  }

  private push(entry: number): void {
    const { state } = this;
    if (state.resetRequested) this.reset();
    state.up.push(entry);
    if (entry === EOT || state.up.length === SBE_FIFO_ENTRIES) this.serve();
  }

  private pop(): number {
    const entry = this.state.response.shift()!;
    this.state.eotPopped = entry === EOT;
    return entry === EOT ? 0 : entry;
  }

  /** Lets the SBE work. It takes no request until its last response has been acknowledged. */
  private serve(): void {
    const { state } = this;
    if (state.resetRequested) this.reset();
    if (!this.sbe.isRunning) return;
    while (state.up.length > 0 && state.response.length === 0 && !state.eotPopped) {
      const entry = state.up.shift()!;
      if (entry === EOT) {
        state.response = [...this.sbe.execute(state.request), EOT];
        state.request = [];
      } else if (state.request.length <= LONGEST_REQUEST) {
        state.request.push(entry);
      }
    }
  }

  private reset(): void {
    Object.assign(this.state, initialSbeFifoState());
  }
}
