import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hexWord } from '../../../server/src/hardware/notation';
import { Offset } from '../../../server/src/hardware/registers';
import type { RunStatus } from '../../../server/src/protocol/panels';
import {
  mergeControllers,
  type ControllerUpdate,
} from '../../../server/src/protocol/panelsController';
import type { RunUpdates, SlotBreakpoint } from '../../src/panels/messages';
import '../common/base.css';
import { Footer, start, useNotice, Welcome } from '../common/chrome';
import { Choice, Icon } from '../common/controls';
import { useHostMessages } from '../common/host';
import { Prose } from '../common/text';
import './controller.css';
import { DataPath } from './dataPath';
import './dataPath.css';
import { situationOf, type Situation } from './explanation';
import { ControllerModel } from './model';
import { PacingSteps } from './pacing';
import { Sharing } from './sharing';
import { Slots } from './slots';
import './slots.css';

const TONE_ICONS: Record<Situation['tone'], string> = {
  idle: 'circle-large-outline',
  running: 'play',
  stalled: 'debug-pause',
  failed: 'error',
};

interface ShownRun {
  name: string;
  status: RunStatus;
  board: ControllerUpdate | undefined;
}

function ControllerView(): VNode | null {
  const [run, setRun] = useState<ShownRun | 'none'>();
  const [breakpoints, setBreakpoints] = useState<SlotBreakpoint[][]>([]);
  const [notice] = useNotice();
  useHostMessages((message) => {
    if (message.type === 'noRun') setRun('none');
    if (message.type === 'slotBreakpoints') setBreakpoints(message.breakpoints);
    if (message.type === 'update')
      setRun((old) => updated(old === 'none' ? undefined : old, message));
  });
  if (run === 'none') {
    const promise = 'This view then shows the sequencer at work, and why it waits.';
    return <Welcome icon="circuit-board" promise={promise} notice={notice} />;
  }
  if (!run?.board) return null;
  return (
    <>
      <Controller board={run.board} breakpoints={breakpoints} />
      <Footer runName={run.name} status={run.status} notice={notice} />
    </>
  );
}

function updated(
  old: ShownRun | undefined,
  { runName, updates }: RunUpdates,
): ShownRun | undefined {
  return updates.reduce(
    (run, { fresh, status, controllers }) => ({
      name: runName,
      status,
      board: mergeControllers(fresh ? undefined : run?.board, controllers),
    }),
    old,
  );
}

interface Props {
  board: ControllerUpdate;
  breakpoints: SlotBreakpoint[][];
}

function Controller({ board, breakpoints }: Props): VNode {
  const { activeEngine, controllers, isProgram } = board;
  const [choice, setChoice] = useState<number | 'active'>('active');
  const snapshot = controllers[choice === 'active' ? activeEngine : choice]!;
  const model = new ControllerModel(snapshot);
  const { tone, headline, why, cure } = situationOf(model, isProgram);
  const seq = hexWord(snapshot.registers[Offset.seq]!);
  return (
    <div class={`controller ${tone}`}>
      <div class="bar">
        <span class="sequence-name mono clipped" title={`seq holds ${seq}`}>
          {snapshot.sequence?.name ?? (snapshot.isUntouched ? 'power-on' : seq)}
        </span>
        <Choice<number | 'active'>
          label="Engine"
          value={choice}
          options={[
            ['active', `Engine ${activeEngine} (auto)`],
            ...controllers.map(({ engine }): [number, string] => [engine, `Engine ${engine}`]),
          ]}
          onChange={setChoice}
        />
      </div>
      <div class="parts">
        <section class="explanation" aria-label="What the sequencer is doing" aria-live="polite">
          <h1>
            <Icon name={TONE_ICONS[tone]} />
            <span>
              <Prose text={headline} />
            </span>
          </h1>
          <p>
            <Prose text={why} />
          </p>
          {cure && (
            <p class="cure">
              <b>Freed by</b> <Prose text={cure} />
            </p>
          )}
        </section>
        <Slots model={model} breakpoints={breakpoints[snapshot.engine] ?? []} />
        <DataPath model={model} />
        <PacingSteps model={model} isProgram={isProgram} />
        <Sharing snapshot={snapshot} />
      </div>
    </div>
  );
}

start(<ControllerView />);
