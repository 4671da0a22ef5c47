// The six controllers as the Controller view shows them. Only those that have changed are sent.
import { MUXED_PORTS, sideOf } from '../../hardware/board';
import { opcodesOf, operandOf, Operation, operationOf } from '../../hardware/opcodes';
import { Offset, REGISTERS, SLOT_COUNT } from '../../hardware/registers';
import { sameWord } from '../../hardware/word';
import type { Assembly } from '../../language/sequences/assembly';
import type {
  ControllerSnapshot,
  ControllerUpdate,
  DeviceSnapshot,
  FrameSnapshot,
  NamedSequence,
  SequencerActivity,
} from '../../protocol/panelsController';
import type { BusLog } from '../../runtime/busLog';
import type { Machine } from '../../runtime/machine';
import { summarizeFrame } from '../../simulator/devices/device';
import type { Controller } from '../../simulator/spi/controller';
import { isIdleState, type ControllerState } from '../../simulator/spi/controllerState';
import { hexOf, sourceLine } from './encoding';

/** The start of a frame is enough to tell what it is. */
const SHIFTS_SUMMARIZED = 256;

export class ControllerReporter {
  /** By engine, the JSON of what the client holds. */
  private readonly sent: string[] = [];

  report(machine: Machine, busLog: BusLog): ControllerUpdate {
    const controllers = machine.system.controllers
      .map((_, engine) => snapshotOf(machine, busLog, engine))
      .filter((snapshot) => {
        const before = this.sent[snapshot.engine];
        return before !== (this.sent[snapshot.engine] = JSON.stringify(snapshot));
      });
    return {
      activeEngine: machine.dueEngine ?? machine.state.engine,
      isProgram: machine.host.audience === 'program',
      controllers,
    };
  }
}

function snapshotOf(machine: Machine, busLog: BusLog, engine: number): ControllerSnapshot {
  const { system } = machine;
  const controller = system.controller(engine);
  const { state, bus } = controller;
  const assembly = machine.loadedOn(engine);
  const frame = latestFrame(busLog, engine);
  const { atStart } = system.target;
  return {
    engine,
    registers: REGISTERS.map(({ offset }) => controller.peek(offset)),
    activity: activityOf(state),
    loopCounters: [...state.loopCounters],
    paceOwed: state.paceOwed,
    join: state.joined ? { tdrOffset: state.joinOffset, heldBytes: state.held.length } : undefined,
    rdrBytes: state.rdrBytesDelivered,
    sequence: assembly && namedSequence(assembly),
    isUntouched: !assembly && !frame && sameWord(controller.peek(Offset.seq), atStart.seq),
    selected: bus.state.selected,
    device: deviceOf(controller),
    frame,
    muxSide: engine < MUXED_PORTS ? sideOf(system.state.processor.portMux, engine) : undefined,
    isCutOff: !bus.state.connected,
    master: system.state.master,
  };
}

function activityOf({ stall, sequencer, busyUntilNs }: ControllerState): SequencerActivity {
  if (stall) return stall;
  if (isIdleState(sequencer)) return 'idle';
  return busyUntilNs > 0 ? 'in-progress' : 'running';
}

function namedSequence(assembly: Assembly): NamedSequence {
  const length = Math.min(assembly.slots.length + 1, SLOT_COUNT);
  const lines = Array.from({ length }, (_, index) => sourceLine(assembly.placeOf(index)));
  return { name: assembly.name, lines };
}

function deviceOf(controller: Controller): DeviceSnapshot | undefined {
  const { bus } = controller;
  const selects = opcodesOf(controller.peek(Offset.seq))
    .filter((opcode) => operationOf(opcode) === Operation.select)
    .map(operandOf);
  const select = [bus.state.selected, ...selects].find((mask) => mask !== 0);
  const device = select === undefined ? bus.devices[0] : bus.deviceOn(select);
  return device && { title: device.kind.title, busyNs: device.busyNs ?? 0 };
}

function latestFrame(busLog: BusLog, engine: number): FrameSnapshot | undefined {
  const number = busLog.latestFrame(engine);
  const frame = number === undefined ? undefined : busLog.frame(number, SHIFTS_SUMMARIZED);
  const shift = frame?.shifts.at(-1);
  if (!frame || !shift) return undefined;
  const [mosi, miso] = [frame.mosi.subarray(-shift.length), frame.miso.subarray(-shift.length)];
  return { summary: summarizeFrame(frame), mosi: hexOf(mosi), miso: hexOf(miso) };
}
