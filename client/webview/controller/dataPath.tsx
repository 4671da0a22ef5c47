// The way that data takes: from the host into TDR, through the shifter and the device, to RDR.
import type { VNode } from 'preact';
import { counted, duration, hexDigits } from '../../../server/src/hardware/notation';
import { opcodeText } from '../../../server/src/hardware/opcodes';
import { Offset, ShifterState, STATUS, type Field } from '../../../server/src/hardware/registers';
import { segmentOf } from '../../../server/src/hardware/shift';
import { byteOf, WORD_BYTES, type Word } from '../../../server/src/hardware/word';
import { classes, numbers } from '../common/layout';
import { Prose, spacedBytes } from '../common/text';
import type { ControllerModel } from './model';

const SHIFTER_STATES: Record<number, string> = {
  [ShifterState.start]: 'ready',
  [ShifterState.n1]: 'in N1',
  [ShifterState.wait]: 'waiting',
  [ShifterState.n2]: 'in N2',
  [ShifterState.done]: 'done',
};

/** The bytes of a register from `start` up to, but not including, `end`, and what is said of them. */
interface Marking {
  start: number;
  end: number;
  caption: string;
}

export function DataPath({ model }: { model: ControllerModel }): VNode {
  const { registers, activity } = model.snapshot;
  const flags = (...fields: Field[]): Field[] => fields.filter((flag) => model.hasFlag(flag));
  return (
    <section class="data-path" aria-label="Data path">
      <DataRegister
        name="TDR"
        meaning="from the host"
        direction="transmit"
        word={registers[Offset.tdr]!}
        isFull={model.hasFlag(STATUS.tdrFull)}
        isAwaited={activity === 'needs-tdr' || activity === 'needs-pace'}
        marking={tdrMarking(model)}
        errors={flags(STATUS.tdrOverrun)}
      />
      <Wires model={model} />
      <DataRegister
        name="RDR"
        meaning="for the host"
        direction="receive"
        word={registers[Offset.rdr]!}
        isFull={model.hasFlag(STATUS.rdrFull)}
        isAwaited={activity === 'needs-empty-rdr' || activity === 'needs-full-rdr'}
        marking={rdrMarking(model)}
        errors={flags(
          STATUS.rdrOverrun,
          STATUS.rdrUnderrun,
          STATUS.eccCorrected,
          STATUS.eccUncorrectable,
        )}
      />
    </section>
  );
}

function tdrMarking(model: ControllerModel): Marking {
  const isFull = model.hasFlag(STATUS.tdrFull);
  const next = model.upcomingShifts.find(({ transmits }) => transmits);
  if (model.snapshot.activity === 'needs-pace') {
    return { start: 0, end: WORD_BYTES, caption: 'any word here opens the gate' };
  }
  if (!next || next.tdrStart === next.tdrEnd) {
    return { start: 0, end: 0, caption: 'nothing more to send' };
  }
  const opcode = `\`${opcodeText(next.opcode)}\``;
  const waits = !isFull && segmentOf(next.opcode) === 'n1';
  const isFiller = next.receives && model.isPaced && segmentOf(next.opcode) === 'n2';
  const effect = waits ? 'needs these' : isFiller ? 'sends these as filler' : 'sends these';
  return { start: next.tdrStart, end: next.tdrEnd, caption: `${opcode} ${effect}` };
}

function rdrMarking(model: ControllerModel): Marking {
  const last = (bytes: number, caption: string): Marking => ({
    start: WORD_BYTES - bytes,
    end: WORD_BYTES,
    caption,
  });
  if (model.hasFlag(STATUS.rdrFull)) {
    const bytes = Math.min(model.snapshot.rdrBytes, WORD_BYTES);
    return last(bytes, `${counted(bytes, 'new byte')}, not yet read`);
  }
  const next = model.upcomingShifts.find(({ rdrBytes }) => rdrBytes > 0);
  if (!next) return last(0, 'nothing more to receive');
  return last(next.rdrBytes, `\`${opcodeText(next.opcode)}\` will fill these`);
}

interface RegisterProps {
  name: 'TDR' | 'RDR';
  direction: 'transmit' | 'receive';
  meaning: string;
  word: Word;
  isFull: boolean;
  /** The sequencer stands still because of it. */
  isAwaited: boolean;
  marking: Marking;
  errors: Field[];
}

function DataRegister(props: RegisterProps): VNode {
  const { name, direction, meaning, word, isFull, isAwaited, marking, errors } = props;
  const { start, end, caption } = marking;
  return (
    <div
      role="group"
      aria-label={name}
      class={classes({
        register: true,
        [name.toLowerCase()]: true,
        full: isFull,
        awaited: isAwaited,
      })}
    >
      <div class="heading">
        <h2 title={`The ${direction} data register`}>{name}</h2>
        <span class="quiet clipped">
          <span class="when-wide">{direction} data, </span>
          {meaning}
        </span>
        <span class="fill">{isFull ? 'full' : 'empty'}</span>
      </div>
      <div class="cells mono">
        {numbers(0, WORD_BYTES).map((at) => (
          <span class={classes({ cell: true, marked: start <= at && at < end })}>
            {hexDigits(byteOf(word, at), 2)}
          </span>
        ))}
        {end > start && <span class="brace" style={{ gridColumn: `${start + 1} / ${end + 1}` }} />}
      </div>
      <p class={classes({ caption: true, right: start > 0, centred: end - start === WORD_BYTES })}>
        <Prose text={caption} />
      </p>
      {errors.map((flag) => (
        <span class="flag" title={flag.note}>
          {flag.name}
        </span>
      ))}
    </div>
  );
}

function Wires({ model }: { model: ControllerModel }): VNode {
  const { selected, device, frame, isCutOff } = model.snapshot;
  const isSelected = selected !== 0;
  const state = SHIFTER_STATES[model.field(Offset.status, STATUS.shifter)] ?? 'idle';
  const command = isSelected ? frame?.summary : frame && `last: ${frame.summary}`;
  const wire = (line: 'mosi' | 'miso'): VNode => (
    <div class={`wire ${line}`} title={`The latest shift's bytes on ${line.toUpperCase()}`}>
      <span class="quiet">{line.toUpperCase()}</span>
      <span class="mono bytes">{isSelected && frame && spacedBytes(frame[line])}</span>
    </div>
  );
  return (
    <div class={classes({ wires: true, selected: isSelected, 'cut-off': isCutOff })}>
      <div class="box shifter" role="group" aria-label="Shifter">
        <h2>Shifter</h2>
        <span class="quiet">{state}</span>
      </div>
      <div class="lines">
        <div class="wire select">
          <span class="clipped">{isSelected ? `select ${selected}` : 'deselected'}</span>
        </div>
        {wire('mosi')}
        {wire('miso')}
      </div>
      <div class="box device" role="group" aria-label="Device">
        <h2>{device?.title ?? 'No device'}</h2>
        {command?.split(', ').map((part) => (
          <span class={classes({ quiet: !isSelected })}>{part}</span>
        ))}
        {device && device.busyNs > 0 && (
          <span class="busy">busy for {duration(device.busyNs)}</span>
        )}
      </div>
    </div>
  );
}
