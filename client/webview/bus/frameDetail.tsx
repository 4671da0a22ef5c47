import type { VNode } from 'preact';
import type { BusFrame, Origin } from '../../../server/src/protocol/panelsBus';
import { counted, duration, megahertz } from '../../../server/src/protocol/panelsFacts';
import { Button, Icon } from '../common/controls';
import { spacedBytes, type TimedShift } from './timeline';
import { Waveform } from './waveform';
import { useZoom } from './zoom';

/** More than a line holds. The frame's shifts list them all. */
const LISTED_BYTES = 128;

interface Props {
  frame: BusFrame;
  shift: TimedShift | undefined;
  origins: Origin[];
}

/** The chosen frame: what went wrong with it, its waveform and its bytes. */
export function FrameDetail({ frame, shift, origins }: Props): VNode {
  const zoom = useZoom(frame, shift);
  const [first] = zoom.timeline.shifts;
  const facts = [
    first && origins[first.origin]?.slot?.replace(/\[\d+\]$/, ''),
    `${counted(frame.mosi.length / 2, 'byte')} in ${duration(zoom.timeline.endNs)}`,
    first && `SCK ${megahertz(1000 / first.bitNs)}`,
  ];
  return (
    <section class="detail" aria-label="The chosen frame">
      <div class="bar">
        <span class="clipped">
          <b>{frame.summary}</b> <span class="quiet">{facts.filter(Boolean).join(' · ')}</span>
        </span>
        <span class="group far">
          <Button label="Zoom in (+)" icon="zoom-in" onClick={() => zoom.scale(0.5)} />
          <Button label="Zoom out (-)" icon="zoom-out" onClick={() => zoom.scale(2)} />
          <Button label="Show the whole frame (0)" icon="screen-full" onClick={zoom.fit} />
        </span>
      </div>
      {frame.problems?.map(({ code, message }) => (
        <p class="problem">
          <Icon name="warning" />
          <span>
            {message.split('`').map((part, i) => (i % 2 ? <span class="mono">{part}</span> : part))}{' '}
            <span class="quiet">{code}</span>
          </span>
        </p>
      ))}
      <Waveform frame={frame} origins={origins} zoom={zoom} chosenByte={shift?.firstByte} />
      <dl class="frame-bytes">
        {(['mosi', 'miso'] as const).map((line) => (
          <>
            <dt class="quiet">{line.toUpperCase()}</dt>
            <dd class="mono clipped">
              {spacedBytes(frame[line].slice(0, 2 * LISTED_BYTES))}
              {frame[line].length > 2 * LISTED_BYTES && ' …'}
            </dd>
          </>
        ))}
      </dl>
    </section>
  );
}
