import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../../../server/src/protocol/panelsFacts';
import type { Log } from '../../../server/src/protocol/panelsLog';
import '../common/base.css';
import { Footer, start, useNotice, Welcome } from '../common/chrome';
import { Button, Choice, TextField } from '../common/controls';
import { post } from '../common/host';
import { usePanelKeys } from '../common/keys';
import './bus.css';
import { FrameDetail } from './frameDetail';
import { accessRows, frameRows } from './rows';
import { useTraffic, type Traffic } from './traffic';
import { Tree } from './tree';

const LISTS = {
  frames: {
    title: 'SPI frames',
    one: 'frame',
    many: 'frames',
    empty: 'No device has been selected.',
  },
  accesses: {
    title: 'FSI accesses',
    one: 'access',
    many: 'accesses',
    empty:
      'Nothing has gone over FSI. To take that route, put .via fsi2spi, fsi2pib or sbefifo in the program.',
  },
};

type ListName = keyof typeof LISTS;

function BusPanel(): VNode | null {
  const traffic = useTraffic();
  const [notice] = useNotice();
  if (!traffic) return null;
  if (traffic === 'none') {
    const promise = 'This view then lists every frame on the SPI buses, and draws its waveform.';
    return <Welcome icon="pulse" promise={promise} notice={notice} />;
  }
  return (
    <>
      <Lists traffic={traffic} />
      <Footer runName={traffic.runName} status={traffic.status} notice={notice} />
    </>
  );
}

function Lists({ traffic }: { traffic: Traffic }): VNode {
  const { runId, status, frames, accesses, origins } = traffic;
  const [list, setList] = useState<ListName>('frames');
  const [text, setText] = useState('');
  const [problemsOnly, setProblemsOnly] = useState(false);
  const filterField = useRef<HTMLInputElement>(null);
  usePanelKeys({ 'Ctrl+f': () => filterField.current?.focus() });

  const log = traffic[list];
  const rows = useMemo(
    () =>
      list === 'frames'
        ? frameRows(frames, origins, { text, problemsOnly })
        : accessRows(accesses, text),
    [log, text, problemsOnly],
  );
  const exportVcd = (): void => {
    const engines = [...new Set(frames.entries.map(({ engine }) => engine))].sort();
    post({ type: 'exportVcd', engines });
  };

  return (
    <>
      <div class="bar toolbar">
        <Choice<ListName>
          label="List"
          value={list}
          options={Object.entries(LISTS).map(([name, { title }]) => [name as ListName, title])}
          onChange={setList}
        />
        <TextField
          label="Filter (Ctrl+F)"
          placeholder="Filter"
          value={text}
          inputRef={filterField}
          keys={{ Escape: () => setText('') }}
          onInput={setText}
        />
        <span class="count quiet">{countOf(log, list)}</span>
        <span class="group">
          <Button
            label="Only frames with a problem"
            icon="warning"
            pressed={problemsOnly && list === 'frames'}
            disabled={list !== 'frames'}
            onClick={() => setProblemsOnly(!problemsOnly)}
          />
          <Button
            label="Export the waveform as VCD"
            icon="export"
            disabled={frames.entries.length === 0}
            onClick={exportVcd}
          />
        </span>
      </div>
      {rows.length > 0 ? (
        <Tree
          key={`${runId} ${list}`}
          label={LISTS[list].title}
          roots={rows}
          detail={({ frame, shift }) => frame && <FrameDetail {...{ frame, shift, origins }} />}
        />
      ) : (
        <p class="welcome quiet">
          {log.entries.length > 0
            ? 'Nothing passes the filter.'
            : status.phase === 'running'
              ? 'The list fills when the program pauses or ends.'
              : LISTS[list].empty}
        </p>
      )}
    </>
  );
}

function countOf({ first, entries }: Log<unknown>, list: ListName): string {
  const all = counted(first + entries.length, LISTS[list].one, LISTS[list].many);
  return first === 0 ? all : `latest ${entries.length} of ${all}`;
}

start(<BusPanel />);
