import type { ComponentChildren, HTMLAttributes, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { numbers, useSize } from './layout';

const SPARE_ROWS = 4;

/** A wish to see a row. Each new object is granted once. */
export interface Reveal {
  row: number;
}

interface Props {
  count: number;
  rowHeight: number;
  /** Drawn even when it is out of sight, since a screen reader follows it. */
  activeRow: number;
  reveal: Reveal | undefined;
  /** For the scrolling element, which takes the focus. */
  attributes: HTMLAttributes<HTMLDivElement>;
  renderRow: (row: number) => ComponentChildren;
}

/** A scrolling list of any length that draws only the rows in sight. */
export function VirtualRows(props: Props): VNode {
  const { count, rowHeight, activeRow, reveal, attributes, renderRow } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  const [scrollTop, setScrollTop] = useState(0);

  useLayoutEffect(() => {
    const element = scroller.current!;
    if (reveal) element.scrollTop = topToShow(element, reveal.row * rowHeight, rowHeight);
    setScrollTop(element.scrollTop);
  }, [reveal]);

  const top = Math.min(scrollTop, count * rowHeight - height);
  const first = Math.max(0, Math.floor(top / rowHeight) - SPARE_ROWS);
  const rows = numbers(first, Math.min(count, Math.ceil((top + height) / rowHeight) + SPARE_ROWS));
  if (activeRow >= 0 && activeRow < count && !rows.includes(activeRow)) rows.push(activeRow);

  return (
    <div
      {...attributes}
      ref={scroller}
      class="scroller"
      tabIndex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <div role="presentation" style={{ height: `${count * rowHeight}px` }}>
        {rows.map((row) => (
          <div
            key={row}
            role="presentation"
            class="slot"
            style={{ top: `${row * rowHeight}px`, height: `${rowHeight}px` }}
          >
            {renderRow(row)}
          </div>
        ))}
      </div>
    </div>
  );
}

/** How many rows Page Up and Page Down move. */
export function rowsPerPage(event: Event, rowHeight: number): number {
  return Math.max(1, Math.floor((event.currentTarget as Element).clientHeight / rowHeight) - 1);
}

/** A row just out of sight is brought to the edge, and a distant one to the upper third. */
function topToShow({ scrollTop, clientHeight }: Element, top: number, rowHeight: number): number {
  const nearest = Math.min(top, Math.max(scrollTop, top + rowHeight - clientHeight));
  if (Math.abs(nearest - scrollTop) <= 2 * rowHeight) return nearest;
  return top - rowHeight * Math.floor(clientHeight / rowHeight / 3);
}
