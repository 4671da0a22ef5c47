// The eight slots: the pointer, the pacing gate, each branch's arc, and the breakpoint margin.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted, hex } from '../../../server/src/hardware/notation';
import { opcodeOf, opcodeText, Operation, operationOf } from '../../../server/src/hardware/opcodes';
import { SLOT_COUNT } from '../../../server/src/hardware/registers';
import type { SlotBreakpoint } from '../../src/panels/messages';
import { Icon } from '../common/controls';
import { post } from '../common/host';
import { dispatchKey } from '../common/keys';
import { clamp, classes } from '../common/layout';
import { matchValue, shiftEffect } from './explanation';
import type { ControllerModel } from './model';

/** In the arcs' own coordinates. The style sheet gives a row its height, and scales them to it. */
const ROW_HEIGHT = 22;
/** Each arc reaches this much further to the right than the one inside it. */
const ARC_STEP = 8;
const ARC_RADIUS = 6;

interface Props {
  model: ControllerModel;
  breakpoints: SlotBreakpoint[];
}

export function Slots({ model, breakpoints }: Props): VNode {
  const { opcodes, gates, snapshot } = model;
  const { engine, sequence } = snapshot;
  const [chosen, setChosen] = useState<number>();
  const cursor = chosen ?? model.index;
  const rowOf = (index: number): number => index + gates.filter((gate) => gate <= index).length;
  const middleOf = (index: number): number => ROW_HEIGHT * (rowOf(index) + 0.5);
  const branches = opcodes
    .flatMap((_, from) => {
      const to = model.targetAt(from);
      return to === undefined ? [] : [{ from, to }];
    })
    .sort((a, b) => Math.abs(a.from - a.to) - Math.abs(b.from - b.to));
  const arcsWidth = branches.length === 0 ? 0 : ARC_STEP * (branches.length + 2);

  const act = (type: 'openSlot' | 'toggleBreakpoint', index: number): void => {
    setChosen(index);
    post({ type, engine, index });
  };
  const moveTo = (index: number): void => setChosen(clamp(index, 0, SLOT_COUNT - 1));
  const keys = {
    ArrowUp: () => moveTo(cursor - 1),
    ArrowDown: () => moveTo(cursor + 1),
    Home: () => moveTo(0),
    End: () => moveTo(SLOT_COUNT - 1),
    Enter: () => act('openSlot', cursor),
    F9: () => act('toggleBreakpoint', cursor),
    ' ': () => act('toggleBreakpoint', cursor),
  };

  const row = (opcode: number, index: number): VNode => {
    const breakpoint = breakpoints[index] ?? 'none';
    const isCurrent = index === model.index && !model.isIdle;
    const note = noteFor(model, index);
    const spoken = [`Slot ${index}`, opcodeText(opcode), note];
    if (breakpoint !== 'none') spoken.push(`breakpoint ${breakpoint}`);
    return (
      <div
        key={index}
        id={`slot-${index}`}
        role="option"
        aria-label={spoken.filter(Boolean).join(', ')}
        aria-selected={index === cursor}
        aria-current={isCurrent}
        class={classes({ 'slot-row': true, unused: isUnused(opcodes, index), link: sequence })}
        title={opcodeOf(opcode)?.summary.replaceAll('`', '')}
        onClick={() => act('openSlot', index)}
      >
        <span
          class={`margin ${breakpoint}`}
          title={`${breakpoint === 'none' ? 'Add' : 'Remove'} a breakpoint (F9)`}
          onClick={(event) => {
            event.stopPropagation();
            act('toggleBreakpoint', index);
          }}
        />
        <span class="index quiet">{index}</span>
        <span class="byte mono quiet">{hex(opcode, 2)}</span>
        <span class="opcode mono">{opcodeText(opcode)}</span>
        <span
          class={classes({
            note: true,
            clipped: true,
            shift: model.shiftAt(index),
            pass: model.isWithin(index),
          })}
        >
          {note}
        </span>
      </div>
    );
  };

  return (
    <div
      class="slots"
      role="listbox"
      tabIndex={0}
      aria-label="The sequencer's slots. Enter goes to the source, and F9 sets a breakpoint."
      aria-activedescendant={`slot-${cursor}`}
      style={{ '--arcs': `${arcsWidth}px` }}
      onKeyDown={(event) => dispatchKey(event, keys)}
      onBlur={() => setChosen(undefined)}
    >
      {opcodes.flatMap((opcode, index) => [
        gates.includes(index) && <Gate key={`gate ${index}`} model={model} index={index} />,
        row(opcode, index),
      ])}
      <svg
        class={classes({ pointer: true, hollow: model.isIdle })}
        style={{ top: `calc(${rowOf(model.index)} * var(--row))` }}
        viewBox="0 0 12 22"
        aria-hidden="true"
      >
        <path d="M1.5 6.5h4.5l4.5 4.5-4.5 4.5h-4.5z" />
      </svg>
      <svg
        class="arcs"
        viewBox={`0 0 ${arcsWidth} ${ROW_HEIGHT * rowOf(SLOT_COUNT)}`}
        preserveAspectRatio="none"
        aria-hidden="true"
      >
        {branches.map(({ from, to }, depth) => (
          <path
            class={classes({ active: model.isWithin(from) })}
            d={arcPath(middleOf(from), middleOf(to), depth)}
          />
        ))}
      </svg>
    </div>
  );
}

function Gate({ model, index }: { model: ControllerModel; index: number }): VNode {
  const isOpen = model.isGateOpen(index);
  const isWaiting = model.snapshot.activity === 'needs-pace' && index === model.index;
  return (
    <div class={classes({ gate: true, open: isOpen, waiting: isWaiting })} role="presentation">
      <span>
        <Icon name={isOpen ? 'unlock' : 'lock'} /> pacing gate: {isOpen ? 'open' : 'closed'}
      </span>
    </div>
  );
}

/** A bracket from one row to another, with an arrowhead at its end. */
function arcPath(fromY: number, toY: number, depth: number): string {
  // A branch to itself leaves from the bottom of its row and returns at the top.
  const [startY, endY] = fromY === toY ? [fromY + ARC_RADIUS, toY - ARC_RADIUS] : [fromY, toY];
  const right = ARC_STEP * (depth + 2);
  const turn = Math.sign(endY - startY) * ARC_RADIUS;
  const corner = right - ARC_RADIUS;
  return (
    `M2 ${startY}H${corner}Q${right} ${startY} ${right} ${startY + turn}` +
    `V${endY - turn}Q${right} ${endY} ${corner} ${endY}H2m4 -4l-4 4l4 4`
  );
}

function isUnused(opcodes: number[], index: number): boolean {
  return opcodes.slice(index).every((opcode) => opcode === 0);
}

function noteFor(model: ControllerModel, index: number): string {
  const [shift, loop] = [model.shiftAt(index), model.loopAt(index)];
  if (shift) return shiftEffect(shift);
  if (loop) {
    const hasBegun =
      !model.isIdle && (loop.pass > 1 || model.index >= (model.targetAt(index) ?? 0));
    if (hasBegun) return `pass ${loop.pass} of ${loop.passes}`;
    return counted(loop.passes, 'pass', 'passes');
  }
  const isMatch = operationOf(model.opcodes[index]!) === Operation.bneRdr;
  return isMatch ? `until ${matchValue(model)}` : '';
}
