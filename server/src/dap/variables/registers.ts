// The controller's registers, field by field.
import { decodeField } from '../../formats/decode';
import { sckMHz } from '../../hardware/board';
import { hexWord, megahertz } from '../../hardware/notation';
import { opcodeText } from '../../hardware/opcodes';
import {
  CLOCK,
  Offset,
  REGISTERS,
  SLOT_COUNT,
  SLOTS,
  STATUS,
  type Field,
  type Register,
} from '../../hardware/registers';
import { fieldOf, largestValue, withField, wordOf, type Word } from '../../hardware/word';
import { OPCODE_INDEX, REGISTER_VALUE } from '../../language/semantics/constraints';
import type { Machine } from '../../runtime/machine';
import { isIdleState } from '../../simulator/spi/controllerState';
import { numberSetter, type Item } from './item';

/** Those that a program works with most come first. */
const ORDER = ['status', 'tdr', 'rdr', 'seq', 'counter', 'clock', 'mm', 'config', 'error'] as const;
const OPCODE_TEXTS = Array.from({ length: 0x100 }, (_, byte) => opcodeText(byte));
const FLAGS = 0xff << 24;

export function registerItems(machine: Machine, engine: number): Item[] {
  return ORDER.map((name) => registerItem(machine, engine, REGISTERS[Offset[name]]!));
}

function registerItem(machine: Machine, engine: number, register: Register): Item {
  const { name, offset, summary, fields } = register;
  const children = (): Item[] => fields.map((field) => fieldItem(machine, engine, register, field));
  return {
    name,
    value: hexWord(machine.system.controller(engine).peek(offset)),
    type: summary,
    children: fields.length > 0 ? children : undefined,
    watched: { kind: 'register', engine, register: name },
    setter(typed, evaluate) {
      const word = wordOf(REGISTER_VALUE.check(evaluate(typed)));
      if (offset === Offset.status) OPCODE_INDEX.check(BigInt(fieldOf(word, STATUS.index)));
      return (edited) => setRegister(edited, engine, offset, word);
    },
  };
}

export function fieldItem(
  machine: Machine,
  engine: number,
  register: Register,
  field: Field,
): Item {
  const { offset } = register;
  const controller = machine.system.controller(engine);
  const { bits, text, value, meaning } = decodeField(field, controller.peek(offset));
  const words = SLOTS.includes(field) ? OPCODE_TEXTS : field.names;
  const unitClock = machine.system.unitClockMHz[controller.bus.state.side];
  const note =
    field === CLOCK.divider ? `SCK ${megahertz(sckMHz(unitClock, value))}` : words && meaning;
  const store = (edited: Machine, next: number): void => {
    const word = edited.system.controller(engine).peek(offset);
    setRegister(edited, engine, offset, withField(word, field, next));
  };
  const most = field === STATUS.index ? SLOT_COUNT - 1 : largestValue(field);
  return {
    name: field.name,
    value: note ? `${text} (${note})` : text,
    type: `bit${bits.includes('-') ? 's' : ''} ${bits}${field.note ? `: ${field.note}` : ''}`,
    watched: { kind: 'register', engine, register: register.name, field: field.name },
    setter: numberSetter(`\`${field.name}\``, most, store, words),
  };
}

/** Stores the value, with none of the side effects of a write by the host. */
function setRegister(machine: Machine, engine: number, offset: number, word: Word): void {
  const { state } = machine.system.controller(engine);
  if (offset !== Offset.status) {
    state.registers[offset] = word;
    return;
  }
  state.flags = word.hi & FLAGS;
  state.errors = word.lo;
  state.sequencer = fieldOf(word, STATUS.sequencer);
  state.shifter = fieldOf(word, STATUS.shifter);
  if (isIdleState(state.sequencer)) Object.assign(state, { running: false, stall: undefined });
  const index = fieldOf(word, STATUS.index);
  if (index !== state.index) moveTo(machine, engine, index);
}

/** A sequencer that was stalled goes on from there, since the new opcode may need nothing. */
export function moveTo(machine: Machine, engine: number, index: number): void {
  const { state } = machine.system.controller(engine);
  Object.assign(state, { index, joined: false, stall: undefined, retrying: false, busyUntilNs: 0 });
  state.running = !isIdleState(state.sequencer);
}
