// QEMU's qtest protocol, answered by the bare board: status bits, and no diagnostics.
import { ENGINE_COUNT, ENGINE_STRIDE } from '../../hardware/board';
import { hex } from '../../hardware/notation';
import type { Word } from '../../hardware/word';
import type { Board } from '../../simulator/board';
import { ScomRoute } from '../../simulator/routes/scomRoute';
import { qtestAddress, registerAtQtestAddress } from './address';
import { LineScanner } from './lineScanner';

export const MAX_LINE_BYTES = 4096;

const LONGEST_ANSWER = 256;
const NEWLINE = 0x0a;
const HEX_DIGITS = new TextEncoder().encode('0123456789abcdef');

const BAD_ADDRESS =
  'FAIL No SPI register has this address: they are 8 bytes apart, from ' +
  `${hex(qtestAddress(0, 0), 16)} to ${hex(qtestAddress(ENGINE_COUNT - 1, ENGINE_STRIDE - 1), 16)}\n`;

/** Takes its input in pieces of any size, and gives one line of answer for each line. */
export class QtestServer {
  private readonly route: ScomRoute;
  private readonly scanner = new LineScanner();
  /** The start of a line whose end has not come yet. Its length may pass what is kept. */
  private readonly partial = new Uint8Array(MAX_LINE_BYTES);
  private partialLength = 0;
  private output = new Uint8Array(1 << 16);
  private outputLength = 0;

  constructor(private readonly board: Board) {
    this.route = new ScomRoute(board);
  }

  /** The answers to the lines that this piece completes. */
  feed(piece: Uint8Array): Uint8Array {
    // A plain array: the `indexOf` of Node's Buffer is several times slower on short lines.
    const input = new Uint8Array(piece.buffer, piece.byteOffset, piece.length);
    let start = 0;
    for (let end; (end = input.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      if (this.partialLength === 0) {
        this.answer(input, start, end);
      } else {
        this.keep(input.subarray(start, end));
        this.answer(this.partial, 0, this.partialLength);
        this.partialLength = 0;
      }
    }
    this.keep(input.subarray(start));
    const answers = this.output.slice(0, this.outputLength);
    this.outputLength = 0;
    return answers;
  }

  /** The answer to a last line that has no newline. */
  finish(): Uint8Array {
    return this.feed(this.partialLength > 0 ? Uint8Array.of(NEWLINE) : new Uint8Array());
  }

  private keep(piece: Uint8Array): void {
    const fits = this.partialLength + piece.length <= MAX_LINE_BYTES;
    if (fits) this.partial.set(piece, this.partialLength);
    this.partialLength += piece.length;
  }

  private answer(bytes: Uint8Array, start: number, end: number): void {
    const { scanner } = this;
    this.makeRoom();
    scanner.start(bytes, start, end);
    if (end - start > MAX_LINE_BYTES) this.say(`FAIL A line may have ${MAX_LINE_BYTES} bytes\n`);
    else if (scanner.take('readq')) this.read();
    else if (scanner.take('writeq')) this.write();
    else if (scanner.take('clock_step')) this.stepClock();
    // QEMU's own test library opens with this question.
    else if (scanner.take('endianness')) this.say('OK big\n');
    else this.say('FAIL Unknown command: use readq, writeq or clock_step\n');
  }

  private read(): void {
    const address = this.scanner.quantity();
    if (address === undefined || !this.scanner.atEnd()) return this.say('FAIL Use: readq ADDR\n');
    const register = registerAtQtestAddress(address);
    if (!register) return this.say(BAD_ADDRESS);
    this.sayValue(this.route.read(register.engine, register.offset));
    this.board.controller(register.engine).sequencer.settle();
  }

  private write(): void {
    const address = this.scanner.quantity();
    const value = this.scanner.number();
    if (address === undefined || !value || !this.scanner.atEnd()) {
      return this.say('FAIL Use: writeq ADDR VALUE, with a value of up to 64 bits\n');
    }
    const register = registerAtQtestAddress(address);
    if (!register) return this.say(BAD_ADDRESS);
    this.route.write(register.engine, register.offset, value);
    this.board.controller(register.engine).sequencer.settle();
    this.say('OK\n');
  }

  private stepClock(): void {
    const { clock } = this.board;
    const ns = this.scanner.quantity();
    if (ns === undefined || !this.scanner.atEnd()) return this.say('FAIL Use: clock_step NS\n');
    if (clock.timeNs + ns > Number.MAX_SAFE_INTEGER) {
      return this.say('FAIL Simulated time ends at 2^53 ns\n');
    }
    clock.timeNs += ns;
    this.say(`OK ${Math.round(clock.timeNs)}\n`);
  }

  private sayValue({ hi, lo }: Word): void {
    this.say('OK 0x');
    const { output, outputLength: at } = this;
    for (let i = 0; i < 8; i++) {
      output[at + i] = HEX_DIGITS[(hi >>> (28 - 4 * i)) & 0xf]!;
      output[at + 8 + i] = HEX_DIGITS[(lo >>> (28 - 4 * i)) & 0xf]!;
    }
    this.outputLength += 16;
    this.say('\n');
  }

  private say(ascii: string): void {
    const { output, outputLength: at } = this;
    for (let i = 0; i < ascii.length; i++) output[at + i] = ascii.charCodeAt(i);
    this.outputLength += ascii.length;
  }

  private makeRoom(): void {
    if (this.outputLength + LONGEST_ANSWER <= this.output.length) return;
    const larger = new Uint8Array(2 * this.output.length);
    larger.set(this.output);
    this.output = larger;
  }
}
