// The two ways to the OCC's SRAM: chip-ops to the SBE over FSI, and on POWER8 I2C messages.
import { counted, hex, hexBytes } from '../../hardware/notation';
import {
  describeOccI2cRegister,
  encodeI2cScom,
  OCC_I2C_SLAVE,
  OccI2cRegister,
  type I2cScom,
} from '../../hardware/occI2c';
import { OCC_ATTENTION, type OccGeneration, type SramChipOps } from '../../hardware/occProtocol';
import { ON_DEAD_MAN_TIMER } from '../../hardware/sbeFifo';
import {
  bytesOfChipOpWords,
  ChipOpCode,
  chipOpWordsOf,
  describeSbeStatus,
  SbeStatus,
  type ChipOpResult,
} from '../../hardware/sbeProtocol';
import { WORD_BYTES } from '../../hardware/word';
import { OccI2cSlave } from '../../simulator/processor/occI2cSlave';
import type { Steps } from '../../simulator/steps';
import { RouteError } from '../fsiDriver';
import type { BmcPort } from '../port';
import { SbeDriver, SbeUnavailableError } from '../sbeDriver';
import type { OccTransport } from './commands';
import { OccError } from './errors';

const HOST_MUST_RUN = 'The OCC answers only while the host runs.';

export function occTransport(generation: OccGeneration, port: BmcPort): OccTransport {
  const { chipOps } = generation;
  return chipOps ? new SbeTransport(generation, chipOps, port) : new I2cTransport(generation, port);
}

class SbeTransport implements OccTransport {
  private readonly sbe: SbeDriver;

  constructor(
    private readonly generation: OccGeneration,
    private readonly layout: SramChipOps,
    private readonly port: BmcPort,
  ) {
    this.sbe = new SbeDriver(port.fsi);
  }

  *send(command: Uint8Array): Steps {
    const { bufferMode, attentionMode } = this.layout;
    yield* this.chipOp(bufferMode, this.generation.commandBuffer, command.length, command);
    yield* this.chipOp(attentionMode, 0, OCC_ATTENTION.length, OCC_ATTENTION);
  }

  readStart(): Steps<Uint8Array> {
    return this.chipOp(this.layout.bufferMode, this.generation.responseBuffer, WORD_BYTES);
  }

  readWhole(_start: Uint8Array, length: number): Steps<Uint8Array> {
    return this.chipOp(this.layout.bufferMode, this.generation.responseBuffer, length);
  }

  /** Writes `put` if it is given, and else reads. */
  private *chipOp(
    mode: number,
    address: number,
    length: number,
    put?: Uint8Array,
  ): Steps<Uint8Array> {
    const place = mode === this.layout.attentionMode ? 'attention' : hex(address, 8);
    const title = `${put ? 'put' : 'get'} SRAM ${place}`;
    const addressWords = this.layout.addressWords === 1 ? [address] : [0, address];
    const parameters = [mode, ...addressWords, length, ...(put ? chipOpWordsOf(put) : [])];
    const { status, data = [] } = this.port.perform(
      `chip-op ${title}, ${counted(length, 'byte')}`,
      () => this.submit(put ? ChipOpCode.putSram : ChipOpCode.getSram, parameters),
    );
    if (status !== SbeStatus.ok) {
      throw new OccError(
        'ECOMM',
        `The SBE answers ${title} with the status ${describeSbeStatus(status)}.`,
      );
    }
    const bytes = bytesOfChipOpWords(data.slice(0, -1));
    if (data.at(-1) !== length || bytes.length !== (put ? 0 : length)) {
      throw new OccError(
        'EBADMSG',
        `The SBE's response to ${title} does not have the ${length} bytes that were asked for.`,
      );
    }
    yield;
    return bytes;
  }

  private submit(code: number, parameters: readonly number[]): ChipOpResult {
    try {
      return this.sbe.submit(code, parameters);
    } catch (error) {
      if (error instanceof SbeUnavailableError) {
        const errno = error.reason === ON_DEAD_MAN_TIMER ? 'EBUSY' : 'ESHUTDOWN';
        throw new OccError(errno, `${HOST_MUST_RUN} ${error.message}`);
      }
      throw error instanceof RouteError ? new OccError('EIO', error.message) : error;
    }
  }
}

class I2cTransport implements OccTransport {
  private readonly slave: OccI2cSlave;

  constructor(
    private readonly generation: OccGeneration,
    private readonly port: BmcPort,
  ) {
    this.slave = new OccI2cSlave(port.system.state.processor, port.system);
  }

  *send(command: Uint8Array): Steps {
    yield this.seek(this.generation.commandBuffer);
    for (let at = 0; at < command.length; at += WORD_BYTES) {
      yield this.write(OccI2cRegister.data, command.subarray(at, at + WORD_BYTES));
    }
    yield this.write(OccI2cRegister.attention, OCC_ATTENTION);
  }

  *readStart(): Steps<Uint8Array> {
    yield this.seek(this.generation.responseBuffer);
    return yield* this.readWord();
  }

  *readWhole(start: Uint8Array, length: number): Steps<Uint8Array> {
    const whole = new Uint8Array(length);
    whole.set(start);
    for (let at = start.length; at < length; at += WORD_BYTES)
      whole.set(yield* this.readWord(), at);
    return whole;
  }

  private *readWord(): Steps<Uint8Array> {
    const register = OccI2cRegister.data;
    const word = this.port.perform(`I2C read ${describeOccI2cRegister(register)}`, () => {
      this.transmit({ register, value: new Uint8Array() });
      return this.slave.read().reverse();
    });
    yield;
    return word;
  }

  private seek(address: number): void {
    this.write(OccI2cRegister.address, bytesOfChipOpWords([address, 0]));
  }

  private write(register: number, value: Uint8Array): void {
    const text = `I2C write ${describeOccI2cRegister(register)} ${hexBytes(value)}`;
    this.port.perform(text, () => this.transmit({ register, value }));
  }

  private transmit(scom: I2cScom): void {
    if (!this.slave.answers) {
      throw new OccError(
        'ENXIO',
        `${HOST_MUST_RUN} The I2C slave ${hex(OCC_I2C_SLAVE)} does not acknowledge its address.`,
      );
    }
    this.slave.write(encodeI2cScom(scom));
  }
}
