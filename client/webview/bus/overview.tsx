// A strip that always shows the whole run, and where in it the timeline is.
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useSize } from '../common/layout';
import { Axis } from './axis';
import type { RunLayout } from './runLayout';
import { withMargins, type TimeSpan } from './timeSpan';
import type { Zoom } from './zoom';

const HEIGHT = 16;
const NARROWEST_WINDOW = 4;

export function Overview({ layout, zoom }: { layout: RunLayout; zoom: Zoom }): VNode {
  const strip = useRef<HTMLDivElement>(null);
  const axis = new Axis(withMargins(layout), useSize(strip).width);
  const bars = (lists: TimeSpan[][], top: number): string =>
    lists
      .flatMap((spans) => axis.visible(spans).map((cluster) => axis.box(cluster)))
      .map(
        ({ left, right }) =>
          `M${left} ${top}h${Math.max(right - left, 1)}V${HEIGHT - top}H${left}z`,
      )
      .join('');
  const follow = ({ buttons, clientX, pointerId }: PointerEvent): void => {
    if (buttons !== 1) return;
    strip.current!.setPointerCapture(pointerId);
    zoom.centre(axis.timeAt(clientX - strip.current!.getBoundingClientRect().left));
  };
  const { left, right } = axis.box(zoom.view);
  const width = Math.max(right - left, NARROWEST_WINDOW);
  return (
    <div
      ref={strip}
      class="overview"
      title="The whole run. Click or drag to move along it."
      onPointerDown={follow}
      onPointerMove={follow}
    >
      <svg width={axis.width} height={HEIGHT} aria-hidden="true">
        <path
          class="write-cycles"
          d={bars(
            layout.tracks.map((track) => track.writeCycles),
            2,
          )}
        />
        <path
          class="frames"
          d={bars(
            layout.tracks.map((track) => track.frames),
            5,
          )}
        />
        <rect
          class="window"
          x={(left + right - width) / 2}
          y={1}
          width={width}
          height={HEIGHT - 2}
          rx={2}
        />
      </svg>
    </div>
  );
}
