// What the editor shows at the ends of the lines of the frame's routine or sequence.
import { hex, hexWord } from '../../hardware/notation';
import { opcodesOf, opcodeText, Operation, operationOf } from '../../hardware/opcodes';
import { Offset } from '../../hardware/registers';
import { eccModeOf, segmentOf, shiftOf } from '../../hardware/shift';
import type { Assembly } from '../../language/sequences/assembly';
import type { Place } from '../../language/textFile';
import type { Scope } from '../../language/parse/syntax';
import type { Machine } from '../../runtime/machine';
import { RDR_FULL, TDR_FULL } from '../../simulator/spi/controllerState';
import { hostValues, sequenceValues, type NamedValues, type FrameContext } from '../evaluation';
import type { OpcodePosition } from '../frames';
import { passOf } from './sequencer';
import { displayed } from './values';

const BYTES_SHOWN = 8;

interface Note {
  readonly place: Place;
  readonly text: string;
}

export function inlineValues(context: FrameContext): Note[] {
  const { machine, frame } = context;
  if (!frame.slot) {
    const { end } = frame.statement;
    const notes = mentions(machine, frame.call.code.scope, hostValues(context));
    return notes.filter(({ place }) => place.start <= end);
  }
  const assembly = machine.loadedOn(frame.slot.engine);
  if (!assembly) return [];
  return [
    ...changedOpcodes(machine, assembly),
    ...mentions(machine, assembly.sequence.node, sequenceValues(context)),
    ...assembly.slots.flatMap((_, index) =>
      opcodeNotes(machine, frame.slot!, index).map((text) => ({
        place: assembly.placeOf(index),
        text,
      })),
    ),
  ];
}

/** Inlay hints show the opcodes for the default arguments, so this notes each that differs now. */
function changedOpcodes({ program }: Machine, assembly: Assembly): Note[] {
  const usual = program.sequences.withDefaults(assembly.sequence).assembly.slots;
  return assembly.slots.flatMap(({ byte }, index) =>
    byte === usual[index]!.byte
      ? []
      : { place: assembly.placeOf(index), text: `now ${hex(byte!, 2)} ${opcodeText(byte!)}` },
  );
}

/** Each name that has a value, once on each line that mentions it. */
function mentions({ program }: Machine, scope: Scope, values: NamedValues): Note[] {
  return program.names.localsOf(scope).flatMap(({ kind, file, name, references }) => {
    const value = values.get(name.text);
    if (value === undefined || kind === 'label') return [];
    const text = `${name.text} = ${displayed(value, BYTES_SHOWN)}`;
    const spans = [name, ...references.map((reference) => reference.name)];
    const lines = new Set(spans.map(({ start }) => file.lineAt(start)));
    return [...lines].map((line) => ({ place: file.place(line), text }));
  });
}

/** How far each loop is, and the data registers that the next opcode uses. */
function opcodeNotes({ system: board }: Machine, next: OpcodePosition, index: number): string[] {
  const controller = board.controller(next.engine);
  const byte = opcodesOf(controller.peek(Offset.seq))[index]!;
  const operation = operationOf(byte);
  if (operation === Operation.bneInc1) return [passOf(controller, 0)];
  if (operation === Operation.bneInc2) return [passOf(controller, 1)];
  if (index !== next.index) return [];
  const shown = (name: 'tdr' | 'rdr', full: number): string =>
    controller.state.flags & full
      ? `${name} = ${hexWord(controller.peek(Offset[name]))}`
      : `${name} is empty`;
  const ecc = eccModeOf(controller.peek(Offset.clock));
  const shift = segmentOf(byte) && shiftOf(byte, controller.peek(Offset.counter), ecc);
  return [
    ...(shift?.transmits ? [shown('tdr', TDR_FULL)] : []),
    ...(shift?.receives || operation === Operation.bneRdr ? [shown('rdr', RDR_FULL)] : []),
  ];
}
