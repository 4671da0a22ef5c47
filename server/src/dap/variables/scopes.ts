// The top level of the Variables view.
import { ENGINE_COUNT } from '../../hardware/board';
import { duration } from '../../hardware/notation';
import { registerNamed } from '../../hardware/registers';
import type { Machine } from '../../runtime/machine';
import { hostValues, sequenceValues, type FrameContext } from '../evaluation';
import { engineOf } from '../frames';
import { deviceItems } from './device';
import { numberSetter, type Children, type Item } from './item';
import { registerItem, registerItems } from './registers';
import { sequencerItems, stateOf } from './sequencer';
import { localItems } from './values';

export interface VariableScope {
  readonly name: string;
  readonly hint?: 'locals' | 'registers';
  readonly children: Children;
}

const PARTS = { Sequencer: sequencerItems, Registers: registerItems, Device: deviceItems };

/** Editors open the first, so in the sequencer's frame that is the sequencer. */
export function scopesOf(view: FrameContext): VariableScope[] {
  const { machine, frame } = view;
  const parts = Object.entries(PARTS).map(([name, items]): VariableScope => ({
    name,
    hint: items === registerItems ? 'registers' : undefined,
    children: () => items(machine, engineOf(machine, frame)),
  }));
  const locals: VariableScope = {
    name: 'Locals',
    hint: 'locals',
    children: () => localItems(view),
  };
  const board: VariableScope = { name: 'Board', children: () => boardItems(machine) };
  return [...parts.toSpliced(frame.slot ? 1 : 0, 0, locals), board];
}

/** What this word means in an expression, if it is a variable or a register. */
export function itemNamed(name: string, view: FrameContext): Item | undefined {
  const { machine, frame, extra } = view;
  const { names, file } = machine.program;
  if (sequenceValues(view).has(name)) return localItems(view).find((item) => item.name === name);
  if (hostValues(view).has(name)) {
    // It may have no value yet.
    return { name, value: '', datum: { kind: 'variable', owner: frame.call.code.name, name } };
  }
  const register = extra?.has(name) || names.global(name, file) ? undefined : registerNamed(name);
  return register && registerItem(machine, engineOf(machine, frame), register);
}

function boardItems(machine: Machine): Item[] {
  const { system, engine: current, accesses } = machine.state;
  return [
    { name: 'time', value: duration(system.timeNs), type: 'simulated', evaluateName: 'now()' },
    { name: 'accesses', value: String(accesses), type: 'register accesses by the host so far' },
    {
      name: 'engine',
      value: String(current),
      type: 'the controller that host statements address',
      setter: numberSetter('The engine', ENGINE_COUNT - 1, (edited, engine) => {
        edited.state.engine = engine;
      }),
    },
    ...machine.system.controllers.map((controller, engine) => ({
      name: `engine ${engine}`,
      value: `${controller.bus.devices.map(({ kind }) => kind.title).join(' and ') || 'no device'}, ${stateOf(controller)}`,
      children: () =>
        Object.entries(PARTS).map(([name, items]) => ({
          name,
          value: '',
          children: () => items(machine, engine),
        })),
    })),
  ];
}
