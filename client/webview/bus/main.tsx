import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../../../server/src/hardware/notation';
import '../common/base.css';
import { Footer, start, useNotice, Welcome } from '../common/chrome';
import { Button, Choice, TextField } from '../common/controls';
import { post } from '../common/host';
import { usePanelKeys } from '../common/keys';
import './bus.css';
import { accessRows, frameRows, keyOfFrame } from './rows';
import { layOutRun } from './runLayout';
import { Timeline } from './timeline';
import './timeline.css';
import { useTraffic, type Traffic } from './traffic';
import { Tree } from './tree';

const LISTS = {
  frames: {
    title: 'SPI frames',
    empty: 'No frame yet. One begins when the sequencer selects a device.',
  },
  accesses: {
    title: 'FSI accesses',
    empty:
      'Nothing has gone over FSI. A program takes that route with .via fsi2spi, fsi2pib or sbefifo, and with the libraries <occ> and <bmc>.',
  },
};

type ListName = keyof typeof LISTS;

function BusPanel(): VNode | null {
  const traffic = useTraffic();
  const [notice] = useNotice();
  if (!traffic) return null;
  if (traffic === 'none') {
    const promise =
      'This view then lists every frame on the SPI buses, and draws the whole run as a timeline.';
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
  const { runId, status, frames, accesses, origins, isTimed } = traffic;
  const [chosenList, setList] = useState<ListName>();
  // A run that only talks to the processor, as an OCC poll does, would open on an empty list.
  const isOnlyFsi = frames.entries.length === 0 && accesses.entries.length > 0;
  const list = chosenList ?? (isOnlyFsi ? 'accesses' : 'frames');
  const [text, setText] = useState('');
  const [problemsOnly, setProblemsOnly] = useState(false);
  const filterField = useRef<HTMLInputElement>(null);
  usePanelKeys({ 'Ctrl+f': () => filterField.current?.focus() });

  const log = traffic[list];
  // The layout stands still while the program runs, since no new frames come until it pauses.
  const pausedAtNs = useRef(0);
  if (status.phase !== 'running') pausedAtNs.current = status.timeNs;
  const layout = useMemo(
    () => layOutRun(frames, pausedAtNs.current, isTimed),
    [frames, pausedAtNs.current],
  );
  const rows = useMemo(
    () =>
      list === 'frames'
        ? frameRows(layout.frames, origins, { text, problemsOnly })
        : accessRows(accesses, text),
    [log, layout, text, problemsOnly],
  );
  const exportVcd = (): void => {
    const engines = layout.tracks.map(({ engine }) => engine);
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
        <span class="count quiet">{countOf(traffic, list)}</span>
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
          detail={({ key, placed, shift }, choose) =>
            placed && (
              <Timeline
                {...{ layout, origins, isTimed, placed, shift }}
                choiceKey={key}
                canGoBack={status.phase === 'stopped'}
                onChoose={(frame) => choose(keyOfFrame(rows, frame.number) ?? key)}
              />
            )
          }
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

function countOf({ frames, accesses }: Traffic, list: ListName): string {
  if (list === 'accesses') {
    // The entries that mark the two ends of a command to the OCC are not accesses.
    const kept = accesses.entries.filter(({ command }) => !command).length;
    return `${accesses.first > 0 ? 'latest ' : ''}${counted(kept, 'access', 'accesses')}`;
  }
  const all = counted(frames.first + frames.entries.length, 'frame');
  return frames.first === 0 ? all : `latest ${frames.entries.length} of ${all}`;
}

start(<BusPanel />);
