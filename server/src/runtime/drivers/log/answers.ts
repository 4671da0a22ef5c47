// Puts the log's bytes on the wire wherever the model cannot know what a device answered.
// Where it does know, its own byte stays, and is compared with the log when the host reads RDR.
import { DEFAULT_SELECT } from '../../../hardware/board';
import { checkByte, CODEWORD_BYTES } from '../../../hardware/ecc';
import { Operation, operationOf } from '../../../hardware/opcodes';
import { MM, Offset, SLOT_COUNT } from '../../../hardware/registers';
import { ADDRESS_BYTES, JEDEC_ID } from '../../../hardware/seeprom';
import { eccModeOf, segmentOf, shiftOf } from '../../../hardware/shift';
import { byteOf, fieldOf, WORD_BYTES, wordFromBytes } from '../../../hardware/word';
import { Seeprom } from '../../../simulator/devices/seeprom/chip';
import type { SeepromSpace } from '../../../simulator/devices/seeprom/state';
import type { MemoryTouch, SystemListener, Transfer } from '../../../simulator/events';
import type { Controller } from '../../../simulator/spi/controller';
import type { ReplayContext } from './context';
import { LoggedSeeprom } from './loggedSeeprom';
import { arrivingWord } from './lookahead';

/** What the log shows of the bytes that one shift receives. */
interface Answer {
  /** By their place in the shift. One that never reaches the host has none. */
  readonly bytes: readonly (number | undefined)[];
  /** The place of the byte that the controller will check the word by, or -1. */
  readonly checkAt: number;
  /** The host reads this word, and the log has its value. */
  readonly isLogged: boolean;
  readonly isFlagged: boolean;
  /** A `bne_rdr` takes it, so the bytes are those that end the loop. */
  readonly isCompared: boolean;
}

export class LoggedAnswers implements SystemListener {
  /** By engine. */
  readonly seeproms: readonly (LoggedSeeprom | undefined)[];

  constructor(private readonly context: ReplayContext) {
    this.seeproms = context.system.controllers.map(({ bus }) => {
      const device = bus.deviceOn(DEFAULT_SELECT);
      return device instanceof Seeprom ? new LoggedSeeprom(device, context) : undefined;
    });
  }

  selected(engine: number, select: number): void {
    this.context.state.engines[engine]!.hasLostAddress = false;
    if (select === DEFAULT_SELECT) this.seeproms[engine]?.select();
  }

  deselected(engine: number): void {
    this.seeproms[engine]?.deselect();
  }

  memoryTouched({ engine, space, access, address, length }: MemoryTouch): void {
    if (access === 'write')
      this.seeproms[engine]?.markKnown(space as SeepromSpace, address, length);
  }

  shifted(transfer: Transfer): void {
    const { engine, length, miso } = transfer;
    const controller = this.context.system.controller(engine);
    const { selected, connected } = controller.bus.state;
    const seeprom = selected === DEFAULT_SELECT && connected ? this.seeproms[engine] : undefined;
    seeprom?.shifted();
    const answer = this.answerTo(controller, length);
    if (!answer) return;

    const knowledge = this.context.state.engines[engine]!;
    knowledge.isRdrComparable = answer.isLogged;
    knowledge.rdrAddress = undefined;
    const command = seeprom?.chip.state.command;
    const readsMemory = command === 'READ' || command === 'RDEX';
    if (readsMemory && !knowledge.hasLostAddress && this.learn(seeprom!, answer, transfer)) return;
    for (let i = 0; i < length; i++) {
      miso[i] = seeprom
        ? registerByte(
            seeprom,
            length - i,
            answer.isCompared ? undefined : answer.bytes[i],
            miso[i]!,
          )
        : (answer.bytes[i] ?? miso[i]!);
    }
    if (readsMemory && answer.isCompared) endLoop(answer, miso);
    supplyCheckByte(controller, answer, miso);
  }

  /** Nothing, if the shift in progress does not receive. */
  private answerTo(controller: Controller, length: number): Answer | undefined {
    const { state, bus } = controller;
    const [seq, counter] = [controller.peek(Offset.seq), controller.peek(Offset.counter)];
    const ecc = eccModeOf(controller.peek(Offset.clock));
    const opcodeAt = (index: number): number => (index < SLOT_COUNT ? byteOf(seq, index) : 0);
    const shift = shiftOf(opcodeAt(state.index), counter, ecc);
    if (!shift.receives) return undefined;

    // An N1 and the N2 right after it deliver their bytes together.
    const joins =
      segmentOf(opcodeAt(state.index)) === 'n1' && segmentOf(opcodeAt(state.index + 1)) === 'n2';
    const partner = joins ? shiftOf(opcodeAt(state.index + 1), counter, ecc) : undefined;
    const before = state.joined ? state.held.length : 0;
    const total = before + length + (partner?.receives ? partner.bytes : 0);
    const dropsByte = ecc !== 'off' && total > WORD_BYTES;
    const isCompared = operationOf(opcodeAt(state.index + (joins ? 2 : 1))) === Operation.bneRdr;
    const isDuplex = shift.transmits && segmentOf(opcodeAt(state.index)) === 'n1' && !joins;
    const word = isCompared ? undefined : arrivingWord(this.context, bus.engine, isDuplex);

    const bytes: (number | undefined)[] = [];
    for (let place = before; place < before + length; place++) {
      const toCome = total - 1 - place - (dropsByte && place < WORD_BYTES ? 1 : 0);
      if (toCome >= WORD_BYTES || (dropsByte && place === WORD_BYTES)) bytes.push(undefined);
      else if (isCompared) bytes.push(matchingByte(controller, toCome, total));
      else bytes.push(word && byteOf(word.value, WORD_BYTES - 1 - toCome));
    }
    const isChecked = ecc === 'check' && total === CODEWORD_BYTES && before + length === total;
    return {
      bytes,
      checkAt: isChecked ? length - 1 : -1,
      isLogged: word !== undefined,
      isFlagged: word?.isFlagged ?? false,
      isCompared,
    };
  }

  /** For a read of memory. It returns false for a shift that is not all within that memory. */
  private learn(
    seeprom: LoggedSeeprom,
    answer: Answer,
    { engine, length, miso }: Transfer,
  ): boolean {
    const { chip } = seeprom;
    const { cursor } = chip;
    if (!cursor) return false;
    const { space } = cursor;
    const first = Math.max(0, length - (chip.state.position - 1 - ADDRESS_BYTES));
    const start = (cursor.address || chip.memories[space].size) - length;
    if (start + first < 0) return false;
    const knowledge = this.context.state.engines[engine]!;
    const controller = this.context.system.controller(engine);
    const { joined, held } = controller.state;
    const isWholeWord = first === 0 && !(joined && held.length > 0);
    if (space === 'array' && isWholeWord) knowledge.rdrAddress = start;

    let [from, to] = [length, 0];
    for (let i = 0; i < length; i++) {
      const byte = answer.bytes[i];
      if (byte === undefined || (i >= first && seeprom.isKnown(space, start + i))) continue;
      miso[i] = byte;
      if (i >= first) [from, to] = [Math.min(from, i), i + 1];
    }
    const { checkAt } = answer;
    if (checkAt >= first && !seeprom.isKnown(space, start + checkAt)) {
      supplyCheckByte(controller, answer, miso);
      // With no ECC flag, the chip's check byte can only have been this one.
      if (answer.isLogged && !answer.isFlagged) [from, to] = [Math.min(from, checkAt), length];
    }
    if (from >= to) return true;
    if (answer.isCompared) {
      knowledge.hasLostAddress = true;
    } else {
      seeprom.store(space, start + from, miso.subarray(from, to));
      if (checkAt < 0 || !answer.isFlagged) seeprom.markKnown(space, start + from, to - from);
    }
    return true;
  }
}

/** The byte that stands `back` bytes before the end of the frame so far, of a command that reads no memory. */
function registerByte(
  seeprom: LoggedSeeprom,
  back: number,
  logged: number | undefined,
  own: number,
): number {
  const { command, position } = seeprom.chip.state;
  const index = position - back - 1;
  if (command === 'RDSR' && index >= 0 && index % 2 === 0) return seeprom.statusByte(logged, own);
  if (command === 'SPID' && index >= 0 && index < JEDEC_ID.length) return own;
  if (command === 'WRBP' && index >= 0 && (logged ?? own) === 0) seeprom.showsReady();
  return logged ?? own;
}

/** What `bne_rdr` wants of a byte that has `toCome` of the `total` after it. */
function matchingByte(controller: Controller, toCome: number, total: number): number | undefined {
  const mm = controller.peek(Offset.mm);
  const wanted = fieldOf(mm, MM.matchValue);
  const earlier = controller.peek(Offset.rdr).lo << 8;
  // One byte at a time, the upper byte of the match must arrive first.
  const lacksUpper =
    total === 1 && ((earlier ^ wanted) & ~fieldOf(mm, MM.matchIgnore) & 0xff00) !== 0;
  if (toCome > 1) return undefined;
  return toCome === 1 || lacksUpper ? wanted >>> 8 : wanted & 0xff;
}

function endLoop({ bytes }: Answer, miso: Uint8Array): void {
  for (const [i, byte] of bytes.entries()) miso[i] = byte ?? miso[i]!;
}

/** A log has no check bytes. The model gets a good one, since the logged `status` shows any error. */
function supplyCheckByte({ state }: Controller, { checkAt }: Answer, miso: Uint8Array): void {
  if (checkAt < 0) return;
  const codeword = checkAt === WORD_BYTES ? miso : [...state.held, ...miso];
  miso[checkAt] = checkByte(wordFromBytes(codeword));
}
