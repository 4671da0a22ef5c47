// The controller's nine registers, field by field.
import { bits, fieldOf, type Bits, type Word } from './word';

export interface Field extends Bits {
  readonly name: string;
  /** What a user needs to know beyond the name. */
  readonly note?: string;
  /** The names of its values, where it is an enumeration. */
  readonly names?: Readonly<Record<number, string>>;
}

function field(
  first: number,
  last: number,
  name: string,
  note?: string,
  names?: Field['names'],
): Field {
  // A spread would give the fields different shapes, and slow down every `fieldOf`.
  const { mask, shift } = bits(first, last);
  return { first, last, mask, shift, name, note, names };
}

function flag(bit: number, name: string, note?: string): Field {
  return field(bit, bit, name, note);
}

function namesOf(enumeration: Readonly<Record<string, number>>): Record<number, string> {
  return Object.fromEntries(Object.entries(enumeration).map(([name, value]) => [value, name]));
}

export const SequencerState = { idle: 0x01, decode: 0x02, execute: 0x04, increment: 0x08 } as const;

export const ShifterState = {
  idle: 0x001,
  start: 0x002,
  n1: 0x004,
  wait: 0x010,
  n2: 0x020,
  done: 0x100,
} as const;

export type EccMode = 'check' | 'off' | 'discard';

/** By the value of the field. */
export const ECC_MODES: readonly EccMode[] = ['check', 'off', 'discard', 'off'];

/** Reset control takes these two values, one after the other. */
export const RESET_STEPS = [0x5, 0xa] as const;

const NOT_MODELLED = 'stored, not modelled';

export const COUNTER = {
  n1Bits: field(0, 7, 'N1 length', 'in bits; used by shift_n1 with no operand'),
  n2Bits: field(8, 15, 'N2 length', 'in bits; used by shift_n2 with no operand'),
  compare1: field(24, 31, 'count compare 1', 'a bne_inc1 loop runs this + 1 times'),
  compare2: field(32, 39, 'count compare 2', 'a bne_inc2 loop runs this + 1 times'),
  n1Reload: flag(48, 'N1 reload', 'no known effect'),
  n1Force: flag(49, 'N1 force', 'tx and rx decide, also when shift_n1 has an operand'),
  n1Tx: flag(50, 'N1 tx'),
  n1Rx: flag(51, 'N1 rx'),
  n2Reload: flag(52, 'N2 reload', 'the first N2 after an N1 waits for a dummy TDR write'),
  n2Force: flag(53, 'N2 force', 'tx and rx decide, also when shift_n2 has an operand'),
  n2Tx: flag(54, 'N2 tx'),
  n2Rx: flag(55, 'N2 rx'),
};

export const CONFIG = {
  lock: flag(0, 'lock', 'while it is set, only its owner may write the registers'),
  owner: field(1, 4, 'lock owner', 'filled in by the hardware: 9 is Hostboot, 14 the SBE'),
};

/** The id of the master that holds the lock, if one does. */
export function lockOwner(config: Word): number | undefined {
  return fieldOf(config, CONFIG.lock) === 1 ? fieldOf(config, CONFIG.owner) : undefined;
}

export const CLOCK = {
  divider: field(0, 11, 'divider', 'SCK = unit clock / (2 × (divider + 1)); at least 4'),
  receiveDelay: field(12, 19, 'receive delay', 'one-hot: 0x80 >> cycles'),
  receivePacing: field(20, 20, 'receive pacing', NOT_MODELLED),
  trace: field(21, 23, 'trace', NOT_MODELLED),
  resetControl: field(24, 27, 'reset control', '0x5 and then 0xA resets the sequencer'),
  noAddressCorrection: flag(
    28,
    'no ECC address correction',
    'a mapped read does not scale its address by 9 / 8',
  ),
  eccMode: field(29, 30, 'ECC mode', undefined, ECC_MODES),
  mappedReads: flag(31, 'memory-mapped reads', 'the SBE can fetch from this engine'),
  deviceReset: field(32, 35, 'device reset', NOT_MODELLED),
  loopback: flag(36, 'loopback', NOT_MODELLED),
};

export const LEAST_DIVIDER = 4;

/** The bits of `clock`'s upper half that set the timing on the wire. */
export const CLOCK_SPEED_BITS = CLOCK.divider.mask | CLOCK.receiveDelay.mask;

/** The cycles of the unit clock that a receive delay stands for, if it has exactly one bit set. */
export function receiveDelayCycles(delay: number): number | undefined {
  const isOneHot = delay !== 0 && (delay & (delay - 1)) === 0;
  return isOneHot ? Math.clz32(delay) - Math.clz32(0x80) : undefined;
}

export const MM = {
  base: field(0, 15, 'mapping base', NOT_MODELLED),
  mask: field(16, 31, 'mapping mask', NOT_MODELLED),
  matchValue: field(32, 47, 'match value', 'what bne_rdr wants in the low 16 bits of RDR'),
  matchIgnore: field(48, 63, 'match mask', 'a 1 ignores that bit'),
};

export const STATUS = {
  rdrFull: flag(0, 'RDR full'),
  rdrOverrun: flag(1, 'RDR overrun', 'data arrived before the last was read'),
  rdrUnderrun: flag(2, 'RDR underrun', 'RDR was read while empty'),
  tdrFull: flag(4, 'TDR full'),
  tdrOverrun: flag(5, 'TDR overrun', 'TDR was written while full'),
  tdrUnderrun: flag(6, 'TDR underrun', 'harmless: every paced receive sets it'),
  sequencer: field(8, 15, 'sequencer state', undefined, namesOf(SequencerState)),
  shifter: field(16, 27, 'shifter state', undefined, {
    ...namesOf(ShifterState),
    [ShifterState.n1]: 'shift N1',
    [ShifterState.n2]: 'shift N2',
  }),
  index: field(28, 31, 'index', 'the opcode that the sequencer stands on'),
  counterParity: flag(32, 'counter parity error'),
  clockParity: flag(33, 'clock parity error'),
  sequenceParity: flag(34, 'sequence parity error'),
  sequencerParity: flag(35, 'sequencer parity error', 'QEMU sets it for a sequencer error'),
  shifterParity: flag(36, 'shifter parity error'),
  patternParity: flag(37, 'pattern parity error'),
  tdrParity: flag(38, 'TDR parity error'),
  rdrParity: flag(39, 'RDR parity error'),
  configParity: flag(40, 'config parity error'),
  unusedParity: flag(41, 'unused parity error'),
  errorParity: flag(42, 'error register parity error'),
  eccCorrected: flag(43, 'ECC corrected'),
  eccUncorrectable: flag(44, 'ECC uncorrectable'),
  addressOverlap: flag(47, 'address overlap'),
  accessViolation: field(48, 49, 'access violation'),
  portMuxError: flag(50, 'port mux error'),
  addressOutOfRange: flag(51, 'address out of range'),
  mappingOverlap: flag(52, 'mapping overlap'),
  selectError: flag(53, 'select error'),
  sequencerError: flag(54, 'sequencer error'),
  shifterError: flag(55, 'shifter error'),
  anyParity: flag(56, 'any parity error'),
  portMuxIndicator: flag(57, 'port mux indicator'),
  writeRetried: flag(58, 'write retried'),
};

export const SLOT_COUNT = 8;

/** The fields of `seq`. */
export const SLOTS: readonly Field[] = Array.from({ length: SLOT_COUNT }, (_, index) =>
  field(8 * index, 8 * index + 7, `opcode ${index}`),
);

export const Offset = {
  error: 0,
  counter: 1,
  config: 2,
  clock: 3,
  mm: 4,
  tdr: 5,
  rdr: 6,
  seq: 7,
  status: 8,
} as const;

export type RegisterName = keyof typeof Offset;

export interface Register {
  readonly name: RegisterName;
  readonly offset: number;
  readonly summary: string;
  /** Empty where the register is one 64-bit value. */
  readonly fields: readonly Field[];
}

function register(name: RegisterName, summary: string, fields: readonly Field[] = []): Register {
  return { name, offset: Offset[name], summary, fields };
}

/** By offset. */
export const REGISTERS: readonly Register[] = [
  register('error', 'Error injection. Stored, with no effect.'),
  register('counter', 'Lengths and directions of shifts, and loop counts.', Object.values(COUNTER)),
  register('config', 'The lock that hosts share the controller by.', Object.values(CONFIG)),
  register('clock', 'The SCK divider, reset control and the ECC mode.', Object.values(CLOCK)),
  register('mm', 'Memory mapping, and the value that bne_rdr waits for.', Object.values(MM)),
  register('tdr', 'Transmit data, left-aligned. Writing it runs the sequencer.'),
  register('rdr', 'Receive data, right-aligned. Reading it empties it.'),
  register('seq', 'The eight opcodes. Index 0 is the top byte.', SLOTS),
  register('status', 'What the controller is doing, and its errors.', Object.values(STATUS)),
];

/** In any letter case. */
export function registerNamed(name: string): Register | undefined {
  const wanted = name.toLowerCase();
  return REGISTERS.find((candidate) => candidate.name === wanted);
}

/** The register's name, or the bare offset where there is none. */
export function registerNameAt(offset: number): string {
  return REGISTERS[offset]?.name ?? String(offset);
}
