import { SCOM_ACCESS_NS } from '../../hardware/board';
import type { Word } from '../../hardware/word';
import type { System } from '../system';
import type { Route } from '../../bmc/route';

/** Straight from the processor. */
export class ScomRoute implements Route {
  constructor(private readonly board: System) {}

  read(engine: number, offset: number): Word {
    this.board.spend(SCOM_ACCESS_NS);
    return this.board.read(engine, offset);
  }

  write(engine: number, offset: number, value: Word): void {
    this.board.spend(SCOM_ACCESS_NS);
    this.board.write(engine, offset, value);
  }
}
