// The Microchip 25CSM04.

export const SEEPROM_BYTES = 0x80000;
export const PAGE_BYTES = 256;
export const ADDRESS_BYTES = 3;
export const ERASED = 0xff;
export const WRITE_CYCLE_NS = 5_000_000;
export const SEEPROM_MAX_SCK_MHZ = 8;
export const JEDEC_ID: readonly number[] = [0x29, 0xcc, 0x00, 0x01, 0x00];

export const SECURITY_BYTES = 0x200;
export const SERIAL_BYTES = 16;
/** Where the security register's one writable page starts. */
export const USER_PAGE = 0x100;
/** Address bit A10 turns RDEX into CHLK, and WREX into LOCK. */
const LOCK_ADDRESS_BIT = 0x400;

/** The two status bytes as one number, byte 0 on top. Busy shows in both. */
export const StatusBit = {
  WPEN: 0x8000,
  BP: 0x0c00,
  WEL: 0x0200,
  WPM: 0x0080,
  ECS: 0x0040,
  FMPC: 0x0020,
  PREL: 0x0010,
  PABP: 0x0008,
  busy: 0x0101,
} as const;

export const STATUS_BIT_MEANINGS: Readonly<Record<keyof typeof StatusBit, string>> = {
  WPEN: 'the WP pin guards the settings',
  BP: 'block protection, in legacy mode',
  WEL: 'write enable latch',
  WPM: 'enhanced protection, by partitions',
  ECS: 'the last read needed internal correction',
  FMPC: 'partitions are frozen for good',
  PREL: 'partition write enable latch',
  PABP: 'partition boundaries are protected',
  busy: 'a write cycle is in progress',
};

export function blockProtection(status: number): number {
  return (status & StatusBit.BP) >>> 10;
}

/** `busy, WEL, BP = 1`, or `ready` and the same. */
export function describeSeepromStatus(status: number): string {
  const flags = Object.entries(StatusBit)
    .filter(([name, mask]) => name !== 'busy' && status & mask)
    .map(([name]) => (name === 'BP' ? `BP = ${blockProtection(status)}` : name));
  return [status & StatusBit.busy ? 'busy' : 'ready', ...flags].join(', ');
}

export interface SeepromCommand {
  readonly name: CommandName;
  readonly byte: number;
  readonly addressed: boolean;
  /** The latches that it needs. A command that needs any starts a write cycle. */
  readonly needs: number;
  /** Whether the chip sends an answer after the command and its address. */
  readonly answers: boolean;
  readonly summary: string;
}

const WEL = StatusBit.WEL;
const WEL_AND_PREL = StatusBit.WEL | StatusBit.PREL;

const COMMAND_TABLE = {
  READ: [0x03, true, 0, 'read the array'],
  WRITE: [0x02, true, WEL, 'write within one page'],
  WREN: [0x06, false, 0, 'enable writing'],
  WRDI: [0x04, false, 0, 'disable writing'],
  RDSR: [0x05, false, 0, 'read the status'],
  WRBP: [0x08, false, 0, 'ask whether it is busy'],
  WRSR: [0x01, false, WEL, 'write the status'],
  SPID: [0x9f, false, 0, 'read the id'],
  SRST: [0x7c, false, 0, 'reset the latches'],
  RDEX: [0x83, true, 0, 'read the security register'],
  WREX: [0x82, true, WEL, "write the security register's user page"],
  CHLK: [0x83, true, 0, 'ask whether the user page is locked'],
  LOCK: [0x82, true, WEL, 'lock the user page for good'],
  PRWE: [0x07, false, 0, 'enable writing partition registers'],
  PRWD: [0x0a, false, 0, 'disable writing partition registers'],
  RMPR: [0x31, true, 0, 'read a partition register'],
  WMPR: [0x32, true, WEL_AND_PREL, 'write a partition register'],
  PPAB: [0x34, true, WEL_AND_PREL, 'protect the partition boundaries'],
  FRZR: [0x37, true, WEL_AND_PREL, 'freeze the partitions for good'],
} as const;

export type CommandName = keyof typeof COMMAND_TABLE;

const ANSWERED: readonly string[] = ['READ', 'RDEX', 'RDSR', 'WRBP', 'SPID', 'CHLK', 'RMPR'];

export const SEEPROM_COMMANDS = Object.fromEntries(
  Object.entries(COMMAND_TABLE).map(([name, [byte, addressed, needs, summary]]) => [
    name,
    { name, byte, addressed, needs, answers: ANSWERED.includes(name), summary },
  ]),
) as Readonly<Record<CommandName, SeepromCommand>>;

/** The commands that the chip refuses if more than this many data bytes follow. */
export const MOST_DATA_BYTES: Readonly<Partial<Record<CommandName, number>>> = {
  WRSR: 2,
  LOCK: 1,
  WMPR: 1,
  PPAB: 1,
  FRZR: 1,
};

/** The bytes of a frame that come before its data. */
export function headerLength({ addressed }: SeepromCommand): number {
  return addressed ? 1 + ADDRESS_BYTES : 1;
}

const COMMAND_BY_BYTE = Array.from({ length: 0x100 }, (_, byte) =>
  Object.values(SEEPROM_COMMANDS).find((command) => command.byte === byte),
);

/** Two pairs of commands share a byte, and the address tells them apart. */
export function seepromCommand(byte: number, address = 0): SeepromCommand | undefined {
  const command = COMMAND_BY_BYTE[byte];
  if (!(address & LOCK_ADDRESS_BIT)) return command;
  if (command === SEEPROM_COMMANDS.RDEX) return SEEPROM_COMMANDS.CHLK;
  return command === SEEPROM_COMMANDS.WREX ? SEEPROM_COMMANDS.LOCK : command;
}

/** The fixed bytes that these commands must carry, so that noise on the bus cannot trigger them. */
export const CONFIRMATION = {
  lockBit: 0x02,
  ppabAddress: 0xcc55,
  ppabSet: 0xff,
  ppabClear: 0x00,
  frzrAddress: 0xaa40,
  frzrData: 0xd2,
} as const;

/** By BP: the lowest protected address. */
export const PROTECTED_FROM: readonly number[] = [SEEPROM_BYTES, 0x60000, 0x40000, 0];

export const PARTITION_COUNT = 8;
export const PARTITION_END_BITS = 0x3f;
const PARTITION_GRAIN = 0x2000;
const BEHAVIOURS = ['open', 'protected', 'protected while WP', 'locked'] as const;

export type PartitionBehaviour = (typeof BEHAVIOURS)[number];

export interface Partition {
  readonly number: number;
  readonly first: number;
  readonly last: number;
  readonly behaviour: PartitionBehaviour;
}

export function partitionNumber(address: number): number {
  return (address >>> 16) % PARTITION_COUNT;
}

export function behaviourOf(register: number): PartitionBehaviour {
  return BEHAVIOURS[register >>> 6]!;
}

/** The partitions that the registers describe. One that would be empty is ignored. */
export function partitionsOf(registers: readonly number[]): Partition[] {
  const partitions: Partition[] = [];
  let first = 0;
  for (const [number, register] of registers.entries()) {
    const last = ((register & PARTITION_END_BITS) + 1) * PARTITION_GRAIN - 1;
    if (last < first) continue;
    partitions.push({ number, first, last, behaviour: behaviourOf(register) });
    first = last + 1;
  }
  return partitions;
}
