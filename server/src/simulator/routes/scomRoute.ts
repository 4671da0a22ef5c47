import { SCOM_ACCESS_NS } from '../../hardware/board';
import type { Word } from '../../hardware/word';
import type { Board } from '../board';
import type { Route } from './route';

/** Straight from the processor. */
export class ScomRoute implements Route {
  constructor(private readonly board: Board) {}

  read(engine: number, offset: number): Word {
    this.board.spend(SCOM_ACCESS_NS);
    return this.board.read(engine, offset);
  }

  write(engine: number, offset: number, value: Word): void {
    this.board.spend(SCOM_ACCESS_NS);
    this.board.write(engine, offset, value);
  }
}
