// Word accesses to the CFAM as Linux makes them: after a failure it recovers, and tries once more.
import { FSI_LAST_ADDRESS, FSI_RETRY_LIMITS, FSI_WORD_BYTES } from '../hardware/fsi';
import {
  byteAddressOfPdbg,
  CFAM_BYTES,
  cfamEngineAt,
  SLAVE_MODE,
  SLAVE_REGISTER,
} from '../hardware/fsiCfam';
import { hex } from '../hardware/notation';
import { SBE_FIFO } from '../hardware/sbeFifo';
import type { FsiFailure, FsiMaster } from '../simulator/fsi/fsiMaster';
import type { System } from '../simulator/system';

/** An access that a driver on the BMC has given up. The message says why, and what to do. */
export class RouteError extends Error {}

export class FsiDriver {
  /** True while it makes an access again that has already taken effect, since its answer was lost. */
  isRepeating = false;
  private readonly master: FsiMaster;

  constructor(
    private readonly system: System,
    /** What the BMC's software adds to each access. No measurement is public, so the default is 0. */
    private readonly overheadNs = 0,
  ) {
    this.master = system.fsi;
  }

  read(address: number): number {
    return this.access(address, undefined);
  }

  write(address: number, value: number): void {
    this.access(address, value >>> 0);
  }

  private access(address: number, data: number | undefined): number {
    checkAddress(address);
    this.system.spend(this.overheadNs);
    const first = this.master.access(address, data);
    if (typeof first === 'number') return first;
    this.recover();
    // If only the answer was lost, this repeats the access, as it does on a real system.
    this.isRepeating = first === 'bad CRC';
    const second = this.master.access(address, data);
    this.isRepeating = false;
    if (typeof second === 'number') return second;
    const what = data === undefined ? 'read of' : 'write to';
    throw new RouteError(
      `The FSI ${what} CFAM address ${hex(address, 4)} failed twice: ${explain(second, address)}`,
    );
  }

  private recover(): void {
    if (this.clearConditions()) return;
    if (this.master.terminate() && this.clearConditions()) return;
    this.master.sendBreak();
    this.master.access(SLAVE_REGISTER.mode, SLAVE_MODE);
  }

  private clearConditions(): boolean {
    const { master } = this;
    const conditions = master.access(SLAVE_REGISTER.conditions);
    return (
      typeof conditions === 'number' &&
      typeof master.access(SLAVE_REGISTER.status) === 'number' &&
      typeof master.access(SLAVE_REGISTER.conditions, conditions) === 'number'
    );
  }
}

function checkAddress(address: number): void {
  if (!(address >= 0 && address <= FSI_LAST_ADDRESS)) {
    throw new RouteError(
      `FSI cannot reach ${hex(address)}: its addresses end at ${hex(FSI_LAST_ADDRESS)}.`,
    );
  }
  if (address % FSI_WORD_BYTES !== 0) {
    throw new RouteError(
      `The CFAM address ${hex(address, 4)} is not a multiple of ${FSI_WORD_BYTES}. Addresses count ` +
        `bytes here. If this is one of pdbg's, which count words, write ${hex(byteAddressOfPdbg(address), 4)}.`,
    );
  }
}

function explain(failure: FsiFailure, address: number): string {
  const cure = 'Lower the `count` of the `.inject` that causes it.';
  switch (failure) {
    case 'ERRA':
      return `the slave answers ERRA, since ${whyRefused(address)}.`;
    case 'ERRC':
      return `the slave answers ERRC (bad command CRC) ${FSI_RETRY_LIMITS.sends} times in a row. ${cure}`;
    case 'BUSY':
      return `the slave still answers BUSY after ${FSI_RETRY_LIMITS.dPolls} D-POLLs. ${cure}`;
    case 'bad CRC':
      return `the response still has a bad CRC after ${FSI_RETRY_LIMITS.ePolls} E-POLLs. ${cure}`;
  }
}

function whyRefused(address: number): string {
  if (cfamEngineAt(address) === 'gap') {
    return `no engine is there. The table at address 0 lists the engines, which end at ${hex(CFAM_BYTES - 1)}`;
  }
  return address === SBE_FIFO.pop
    ? `the SBE's DOWN FIFO is empty. End the request with an EOT (${hex(SBE_FIFO.pushEot)}), and pop only ` +
        `as many entries as its status (${hex(SBE_FIFO.downStatus)}) counts`
    : `the SBE's UP FIFO is full. The SBE takes no request until the last response is popped ` +
        `(${hex(SBE_FIFO.pop)}) and its EOT acknowledged (${hex(SBE_FIFO.acknowledgeEot)})`;
}
