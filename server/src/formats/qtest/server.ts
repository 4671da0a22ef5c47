// QEMU's qtest protocol, answered by the bare system: status bits, and no diagnostics.
import { hex } from '../../hardware/notation';
import type { Word } from '../../hardware/word';
import type { System } from '../../simulator/system';
import { FIRST_QTEST_ADDRESS, LAST_QTEST_ADDRESS, scomAtQtestAddress } from './address';
import { Answers } from './answers';
import { LineScanner, MAX_LINE_BYTES, NEWLINE } from './lineScanner';

const BAD_ADDRESS =
  'No SPI register has this address: they are 8 bytes apart, from ' +
  `${hex(FIRST_QTEST_ADDRESS, 16)} to ${hex(LAST_QTEST_ADDRESS, 16)}`;

const END_OF_LINE = Uint8Array.of(NEWLINE);

/** Takes its input in pieces of any size, and gives one line of answer for each line. */
export class QtestServer {
  private readonly scanner = new LineScanner();
  private readonly answers = new Answers();
  /** The start of a line whose end has not come yet: enough to tell that it is too long, and a newline. */
  private readonly partial = new Uint8Array(MAX_LINE_BYTES + 2);
  private partialLength = 0;

  constructor(private readonly system: System) {}

  /** The answers to the lines that this piece completes. */
  feed(piece: Uint8Array): Uint8Array {
    const firstEnd = piece.indexOf(NEWLINE);
    const lastEnd = piece.lastIndexOf(NEWLINE);
    if (firstEnd >= 0) {
      this.keep(piece.subarray(0, firstEnd));
      this.partial[this.partialLength] = NEWLINE;
      this.answerAll(this.partial.subarray(0, this.partialLength + 1));
      this.partialLength = 0;
      this.answerAll(piece.subarray(firstEnd + 1, lastEnd + 1));
    }
    this.keep(piece.subarray(lastEnd + 1));
    return this.answers.take();
  }

  /** The answer to a last line that has no newline. */
  finish(): Uint8Array {
    return this.partialLength > 0 ? this.feed(END_OF_LINE) : new Uint8Array();
  }

  private keep(piece: Uint8Array): void {
    const kept = piece.subarray(0, MAX_LINE_BYTES + 1 - this.partialLength);
    this.partial.set(kept, this.partialLength);
    this.partialLength += kept.length;
  }

  private answerAll(lines: Uint8Array): void {
    const { scanner } = this;
    for (scanner.start(lines); scanner.hasLine; scanner.nextLine()) {
      if (scanner.take('readq')) this.read();
      else if (scanner.take('writeq')) this.write();
      else if (scanner.take('clock_step')) this.stepClock();
      // QEMU's own test library opens with this question.
      else if (scanner.take('endianness') && !scanner.isTooLong()) this.answers.say('OK big\n');
      else this.refuse('Unknown command: use readq, writeq or clock_step');
    }
  }

  private read(): void {
    const address = this.scanner.quantity();
    if (address === undefined || !this.scanner.isDone()) return this.refuse('Use: readq ADDR');
    const scom = scomAtQtestAddress(address);
    if (scom === undefined) return this.refuse(BAD_ADDRESS);
    this.answers.sayValue(this.system.read(scom) as Word);
    this.system.settle();
  }

  private write(): void {
    const address = this.scanner.quantity();
    const value = this.scanner.number();
    if (address === undefined || !value || !this.scanner.isDone()) {
      return this.refuse('Use: writeq ADDR VALUE, with a value of up to 64 bits');
    }
    const scom = scomAtQtestAddress(address);
    if (scom === undefined) return this.refuse(BAD_ADDRESS);
    this.system.write(scom, value);
    this.system.settle();
    this.answers.say('OK\n');
  }

  private stepClock(): void {
    const { system } = this;
    const ns = this.scanner.quantity();
    if (ns === undefined || !this.scanner.isDone()) return this.refuse('Use: clock_step NS');
    if (system.timeNs + ns > Number.MAX_SAFE_INTEGER) {
      return this.refuse('Simulated time ends at 2^53 ns');
    }
    system.pass(ns);
    system.settle();
    this.answers.say(`OK ${Math.round(system.timeNs)}\n`);
  }

  private refuse(reason: string): void {
    const why = this.scanner.isTooLong() ? `A line may have ${MAX_LINE_BYTES} bytes` : reason;
    this.answers.say(`FAIL ${why}\n`);
  }
}
