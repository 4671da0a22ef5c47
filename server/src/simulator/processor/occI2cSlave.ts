// POWER8's I2C slave, as far as it leads to the OCC's SRAM.
import { hexBytes } from '../../hardware/notation';
import {
  decodeI2cScom,
  describeOccI2cRegister,
  I2C_BYTE_NS,
  OccI2cRegister,
} from '../../hardware/occI2c';
import { WORD_BYTES, wordFromBytes } from '../../hardware/word';
import type { Environment, RouteDetail } from '../events';
import { Occ } from './occ';
import type { ProcessorState } from './state';

export class OccI2cSlave {
  private readonly occ: Occ;

  constructor(
    private readonly processor: ProcessorState,
    private readonly system: Environment,
  ) {
    this.occ = new Occ(processor.occ, system);
  }

  /** Whether it acknowledges its address. If not, no message can be sent. */
  get answers(): boolean {
    return this.processor.power === 'booted';
  }

  write(message: Uint8Array): void {
    const { occ } = this;
    const { register, value } = decodeI2cScom(message);
    occ.state.i2cRegister = register;
    this.carry('request', message, value.length > 0 ? 'write' : 'select');
    if (value.length === 0) return;
    if (register === OccI2cRegister.attention) occ.raiseAttention(value);
    if (register === OccI2cRegister.data) occ.writeSram(this.nextAddress(), value);
    if (register === OccI2cRegister.address)
      occ.state.i2cSramAddress = wordFromBytes(value).hi >>> 0;
  }

  /** Gives the register that the latest message named. What is not modelled reads 0. */
  read(): Uint8Array {
    const { occ } = this;
    const isData = occ.state.i2cRegister === OccI2cRegister.data;
    const value = isData ? occ.readSram(this.nextAddress(), WORD_BYTES) : undefined;
    const message = value?.toReversed() ?? new Uint8Array(WORD_BYTES);
    this.carry('response', message, 'read');
    return message;
  }

  private nextAddress(): number {
    return (this.occ.state.i2cSramAddress += WORD_BYTES) - WORD_BYTES;
  }

  private carry(direction: RouteDetail['direction'], message: Uint8Array, verb: string): void {
    const { system } = this;
    const register = this.occ.state.i2cRegister;
    system.listener.routeDetail?.({
      layer: 'i2c',
      direction,
      timeNs: system.timeNs,
      raw: hexBytes(message),
      meaning: `${verb} ${describeOccI2cRegister(register)}`,
    });
    // The slave's address goes before the message.
    system.spend((1 + message.length) * I2C_BYTE_NS);
  }
}
