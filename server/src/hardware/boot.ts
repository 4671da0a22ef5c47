// How the processor starts. Sources: the SBE's otprom_init.S and sbestates.H, Hostboot's
// p10_start_cbs.C, and OpenBMC's openpower-proc-control and phosphor-state-manager.
import { MAPPED_WINDOWS, type MappedWindow } from './mapping';

/** The CFAM byte address of the register that picks the SEEPROMs to boot from. */
export const BOOT_SIDE_REGISTER = 0x2820;

export interface BootImage extends MappedWindow {
  /** The bit in `BOOT_SIDE_REGISTER` that picks its backup. */
  readonly backupBit: number;
}

export const BOOT_IMAGE: BootImage = { ...MAPPED_WINDOWS[0]!, backupBit: 0x4000 };
export const MEASUREMENT_IMAGE: BootImage = { ...MAPPED_WINDOWS[1]!, backupBit: 0x2000 };

export const BOTH_BACKUPS = BOOT_IMAGE.backupBit | MEASUREMENT_IMAGE.backupBit;

export function bootEngineOf({ engines, backupBit }: BootImage, sides: number): number {
  return engines[sides & backupBit ? 1 : 0];
}

/** What the SBE's state register shows on the way to `SBE_READY`, and when it does not get there. */
export const BootProgress = {
  off: 0,
  rom: 0x0000_0001,
  /** In the state "booting", with the progress code of the firmware. */
  firmware: 0x0010_000f,
  /** From "booting" to "failure". Assumed. */
  failed: 0x0170_000f,
} as const;

/** Where a boot stopped, and why. */
export interface BootFailure {
  readonly image: string;
  readonly engine: number;
  /** The word's offset in the image. On the chip, every eight bytes also have a check byte. */
  readonly offset: number;
  /** A whole sentence. */
  readonly cause: string;
}
