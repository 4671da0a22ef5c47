// The sequencer: where it stands, why, and how far its loops are.
import { hexWord } from '../../hardware/notation';
import { opcodesOf } from '../../hardware/opcodes';
import { COUNTER, Offset, REGISTERS, SLOT_COUNT, SLOTS, STATUS } from '../../hardware/registers';
import { fieldOf } from '../../hardware/word';
import { explainStall } from '../../runtime/explain/stall';
import type { Machine } from '../../runtime/machine';
import type { Controller } from '../../simulator/spi/controller';
import { isIdleState } from '../../simulator/spi/controllerState';
import { RequestError } from '../requestError';
import { numberSetter, type Item } from './item';
import { valueOfItem } from './paths';
import { fieldItem, moveTo } from './registers';

/** Marks the current slot. It comes first, where a narrow view does not cut it off. */
export const CURRENT_MARK = '▶ ';

const COMPARES = [COUNTER.compare1, COUNTER.compare2] as const;

export function sequencerItems(machine: Machine, engine: number): Item[] {
  const controller = machine.system.controller(engine);
  const seq = hexWord(controller.peek(Offset.seq));
  const name = machine.loadedOn(engine)?.name;
  return [
    { name: 'state', value: stateOf(controller), type: explainStall(controller)?.cure },
    indexItem(controller, engine),
    {
      name: 'slots',
      value: name ? `${name} (${seq})` : seq,
      raw: Uint8Array.from(opcodesOf(controller.peek(Offset.seq))),
      children: () => SLOTS.map((_, index) => slotItem(machine, engine, index)),
    },
    loopItem(controller, engine, 0),
    loopItem(controller, engine, 1),
  ];
}

export function stateOf(controller: Controller): string {
  const { stall, sequencer } = controller.state;
  const explanation = explainStall(controller);
  if (!explanation) return isIdleState(sequencer) ? 'idle' : 'running';
  return stall?.startsWith('needs') ? `stalled: ${explanation.reason}` : explanation.reason;
}

/** `pass 2 of 4` */
export function passOf(controller: Controller, loop: 0 | 1): string {
  return `pass ${controller.state.loopCounters[loop] + 1} of ${compareOf(controller, loop) + 1}`;
}

function compareOf(controller: Controller, loop: 0 | 1): number {
  return fieldOf(controller.peek(Offset.counter), COMPARES[loop]);
}

function indexItem({ state }: Controller, engine: number): Item {
  const move = numberSetter('An opcode index', SLOT_COUNT - 1, (edited, index) =>
    moveTo(edited, engine, index),
  );
  return {
    name: 'index',
    value: String(state.index),
    type: STATUS.index.note,
    watched: { kind: 'register', engine, register: 'status', field: STATUS.index.name },
    setter(typed, evaluate) {
      const edit = move(typed, evaluate);
      if (!isIdleState(state.sequencer)) return edit;
      throw new RequestError(
        'The sequencer is idle, and always starts at index 0. Step into it first.',
      );
    },
  };
}

function slotItem(machine: Machine, engine: number, index: number): Item {
  const item = fieldItem(machine, engine, REGISTERS[Offset.seq]!, SLOTS[index]!);
  const { state } = machine.system.controller(engine);
  const isCurrent = index === state.index && !isIdleState(state.sequencer);
  return {
    ...item,
    name: `[${index}]`,
    raw: valueOfItem(item),
    value: isCurrent ? CURRENT_MARK + item.value : item.value,
  };
}

function loopItem(controller: Controller, engine: number, loop: 0 | 1): Item {
  return {
    name: `loop ${loop + 1}`,
    value: `${controller.state.loopCounters[loop]} (ends at ${compareOf(controller, loop)})`,
    type: `bne_inc${loop + 1} adds one and branches, until this equals .count${loop + 1}`,
    setter: numberSetter('A loop counter', 0xff, (edited, value) => {
      edited.system.controller(engine).state.loopCounters[loop] = value;
    }),
  };
}
