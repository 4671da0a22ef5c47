// What stands below the list of frames: the chosen frame, on a timeline of the whole run.
import type { VNode } from 'preact';
import { counted, duration, megahertz } from '../../../server/src/hardware/notation';
import { Button, Icon } from '../common/controls';
import { post } from '../common/host';
import { Prose, spacedBytes } from '../common/text';
import { Measurement, useCursors } from './cursors';
import type { TimelineContent } from './lanes';
import { Overview } from './overview';
import { momentAt, shiftsOf, type PlacedFrame } from './runLayout';
import { lengthOf } from './timeSpan';
import { Waveform } from './waveform';
import { useZoom } from './zoom';

/** More than a line holds. The frame's shifts list them all. */
const LISTED_BYTES = 128;

interface Props extends TimelineContent {
  /** The key of the chosen row. When it changes, the view goes to that row. */
  choiceKey: string;
  isTimed: boolean;
  canGoBack: boolean;
}

export function Timeline(props: Props): VNode {
  const { layout, origins, placed, shift, choiceKey, isTimed, canGoBack } = props;
  const { frame } = placed;
  const zoom = useZoom(layout, shift ?? placed, choiceKey);
  const cursors = useCursors();
  const onChoose = (clicked: PlacedFrame): void => {
    props.onChoose(clicked);
    zoom.show('choice');
  };
  const goBack = (): void => {
    const ns = cursors.active && cursors.times[cursors.active];
    post({
      type: 'goBack',
      moment: ns === undefined ? (shift ?? frame).moment : momentAt(layout, ns),
    });
  };
  const onGoBack = canGoBack ? goBack : undefined;

  const [first] = shiftsOf(placed);
  const facts = [
    first && origins[first.origin]?.slot?.replace(/\[\d+\]$/, ''),
    `${counted(frame.mosi.length / 2, 'byte')} in ${duration(lengthOf(placed))}`,
    first && `SCK ${megahertz(1000 / first.bitNs)}`,
    !isTimed && 'nominal times',
  ];
  return (
    <section class="detail" aria-label="Timeline">
      <div class="bar">
        <span class="clipped">
          <b>{frame.summary}</b> <span class="quiet">{facts.filter(Boolean).join(' · ')}</span>
        </span>
        <span class="group far">
          <Button label="Zoom in (+)" icon="zoom-in" onClick={() => zoom.scale(0.5)} />
          <Button label="Zoom out (-)" icon="zoom-out" onClick={() => zoom.scale(2)} />
          <Button
            label="Show the chosen frame (0)"
            text="Frame"
            pressed={zoom.subject === 'choice'}
            onClick={() => zoom.show('choice')}
          />
          <Button
            label="Show the whole run (W)"
            text="Whole run"
            pressed={zoom.subject === 'run'}
            onClick={() => zoom.show('run')}
          />
        </span>
      </div>
      {frame.problems?.map(({ code, message }) => (
        <p class="problem">
          <Icon name="warning" />
          <span>
            <Prose text={message} /> <span class="quiet">{code}</span>
          </span>
        </p>
      ))}
      <Overview layout={layout} zoom={zoom} />
      <Waveform content={{ ...props, onChoose }} {...{ zoom, cursors, onGoBack }} />
      <Measurement cursors={cursors} onGoBack={onGoBack} />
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
