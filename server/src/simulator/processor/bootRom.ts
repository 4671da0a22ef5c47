// The boot ROM's steps, as real traffic through the controllers. No firmware code is run. In its
// place, every word of both images is fetched, with its ECC checked.
import { asciiBytes, asciiText } from '../../hardware/ascii';
import { ALL_PORTS_TO_FSI, Master, MUXED_PORTS, scomAddress } from '../../hardware/board';
import {
  BOOT_IMAGE,
  BOOT_SIDE_REGISTER,
  bootEngineOf,
  BootProgress,
  MEASUREMENT_IMAGE,
  type BootFailure,
  type BootImage,
} from '../../hardware/boot';
import { CODEWORD_BYTES, isErased } from '../../hardware/ecc';
import { ROOT_CTRL8_SCOM } from '../../hardware/fsiBridge';
import { CLOCK, CONFIG, Offset, RESET_STEPS } from '../../hardware/registers';
import { SBE_READY, SBE_STATE_REGISTER } from '../../hardware/sbeFifo';
import { SEEPROM_BYTES } from '../../hardware/seeprom';
import {
  bytesOfWord,
  sameWord,
  withField,
  WORD_BYTES,
  wordFromBytes,
  ZERO,
  type Word,
} from '../../hardware/word';
import { XIP_FIELDS, XIP_SEEPROM_MAGIC } from '../../hardware/xip';
import type { Notice } from '../notices';
import type { FetchError } from '../spi/mappedRead';
import type { Steps } from '../steps';
import type { System } from '../system';
import { resetControllers } from './power';

/** What fits on a SEEPROM, once every eight bytes have a check byte. */
export const LARGEST_BOOT_IMAGE = Math.floor(SEEPROM_BYTES / CODEWORD_BYTES) * WORD_BYTES;

const IMAGES = [BOOT_IMAGE, MEASUREMENT_IMAGE];
const MAGIC = wordFromBytes(asciiBytes(XIP_SEEPROM_MAGIC));

/** The SBE's way to the controllers. */
export interface BootBus {
  write(address: number, value: Word, master: number): void;
  fetch(address: number, master: number): Word | FetchError;
}

/** Boots a processor that has just been switched on. It gives the failure, if there is one. */
export function runBootRom(system: System, bus: BootBus): Steps<BootFailure | undefined> {
  return new BootRom(system, bus).run();
}

class Halt extends Error {
  constructor(readonly failure: BootFailure) {
    super(failure.cause);
  }
}

class BootRom {
  private readonly sides: number;

  constructor(
    private readonly system: System,
    private readonly bus: BootBus,
  ) {
    this.sides = system.state.processor.stored[BOOT_SIDE_REGISTER] ?? 0;
  }

  *run(): Steps<BootFailure | undefined> {
    let progressIfHalted: number = BootProgress.rom;
    try {
      this.report(BootProgress.rom);
      yield* this.takeControllers();
      for (const image of IMAGES) yield this.checkMagic(image);
      this.report(BootProgress.firmware);
      progressIfHalted = BootProgress.failed;
      for (const image of IMAGES) yield* this.fetchWhole(image);
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      this.report(progressIfHalted);
      // A real SBE halts with its lock held. It is released here, or the driver would get `lock-held`.
      resetControllers(this.system);
      return error.failure;
    }
    yield* this.releaseControllers();
    this.report(SBE_READY);
    this.system.state.processor.power = 'booted';
    return undefined;
  }

  private *takeControllers(): Steps {
    const { clock } = this.system.target.atStart;
    const chosen = IMAGES.map((image) => bootEngineOf(image, this.sides));
    for (let engine = 0; engine < MUXED_PORTS; engine++) {
      for (const step of RESET_STEPS) {
        yield this.write(engine, Offset.clock, withField(clock, CLOCK.resetControl, step));
      }
      const isMapped = Number(chosen.includes(engine));
      yield this.write(engine, Offset.clock, withField(clock, CLOCK.mappedReads, isMapped));
    }
    const measured = bootEngineOf(MEASUREMENT_IMAGE, this.sides);
    yield this.write(measured, Offset.config, withField(ZERO, CONFIG.lock, 1));
    this.bus.write(ROOT_CTRL8_SCOM.clear, { hi: ALL_PORTS_TO_FSI | 0, lo: 0 }, Master.sbe);
    yield;
  }

  private *releaseControllers(): Steps {
    for (let engine = 0; engine < MUXED_PORTS; engine++) {
      yield this.write(engine, Offset.clock, this.system.target.atStart.clock);
      yield this.write(engine, Offset.config, ZERO);
    }
  }

  private checkMagic(image: BootImage): void {
    const word = this.fetch(image, 0);
    if (sameWord(word, MAGIC)) return;
    const text = asciiText(bytesOfWord(word));
    this.halt(image, 0, `The word must be the magic "${XIP_SEEPROM_MAGIC}", but reads "${text}".`);
  }

  /** The header is fetched up to its size field in any case, since that says where to stop. */
  private *fetchWhole(image: BootImage): Steps {
    const sizeOffset = XIP_FIELDS.imageSize.offset;
    let size = Infinity;
    for (let offset = WORD_BYTES; offset < size; offset += WORD_BYTES) {
      const word = this.fetch(image, offset);
      if (offset === sizeOffset) size = word.hi >>> 0;
      if (offset === sizeOffset && size > LARGEST_BOOT_IMAGE) {
        const cause = `The word gives the image's size as ${size} bytes, but a SEEPROM holds at most ${LARGEST_BOOT_IMAGE}.`;
        this.halt(image, offset, cause);
      }
      yield;
    }
  }

  /** A bad word halts only the boot. Its notice would end the run, so it is not passed on. */
  private fetch(image: BootImage, offset: number): Word {
    const { system } = this;
    const { result, notices } = system.capturing(() =>
      this.bus.fetch(image.base + offset, Master.sbe),
    );
    if (typeof result === 'string') this.halt(image, offset, whyUnreadable(notices));
    for (const notice of notices) system.notify(notice);
    return result;
  }

  private write(engine: number, offset: number, value: Word): void {
    this.bus.write(scomAddress(engine, offset), value, Master.sbe);
  }

  private report(progress: number): void {
    this.system.state.processor.stored[SBE_STATE_REGISTER] = progress;
  }

  private halt(image: BootImage, offset: number, cause: string): never {
    throw new Halt({ image: image.name, engine: bootEngineOf(image, this.sides), offset, cause });
  }
}

function whyUnreadable(notices: readonly Notice[]): string {
  const bad = notices.find((notice) => notice.code === 'ecc-uncorrectable');
  if (!bad) return 'The controller refuses the mapped read, since its registers have been changed.';
  return isErased(bad.word, bad.check)
    ? 'The word is erased.'
    : 'The word has an uncorrectable ECC error: it is damaged, or was written without its check byte.';
}
