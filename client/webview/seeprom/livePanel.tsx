// The page as the SEEPROM panel, which shows the chips of a run.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ByteRange } from '../../../server/src/hardware/imageLayout';
import type { RunStatus } from '../../../server/src/protocol/panels';
import type { ChipSpace, ChipUpdate, Watch } from '../../../server/src/protocol/panelsSeeprom';
import { mergeChips } from '../../src/panels/chips';
import type { ToWebview } from '../../src/panels/messages';
import { Footer, Welcome, type PanelNotice, type Tell } from '../common/chrome';
import { Button, Choice } from '../common/controls';
import { post } from '../common/host';
import { chipName, useChipChoice } from './chipChoice';
import { ChipStatus } from './chipStatus';
import { useInspection } from './inspection';
import { Inspector } from './inspector';
import { MemoryView } from './memoryView';
import { useChipMemory } from './shownMemory';
import { ChangeButtons, ViewButtons } from './toolbar';
import { WatchList, WatchToggles } from './watches';

interface Run {
  name: string;
  status: RunStatus;
  chips: ChipUpdate[];
}

/** All that the panel's host has said. */
export interface LiveState {
  /** Undefined until the host has answered. */
  run?: Run | 'none';
  watches: Watch[];
  canUndo: boolean;
  canRedo: boolean;
}

export const NO_LIVE_STATE: LiveState = { watches: [], canUndo: false, canRedo: false };

export function nextLiveState(state: LiveState, message: ToWebview): LiveState {
  switch (message.type) {
    case 'noRun':
      return { ...state, run: 'none' };
    case 'update': {
      let run = typeof state.run === 'object' ? state.run : undefined;
      for (const { fresh, status, chips } of message.updates) {
        const earlier = fresh || !run ? [] : run.chips;
        run = { name: message.runName, status, chips: mergeChips(earlier, chips) };
      }
      return { ...state, run };
    }
    case 'watches':
      return { ...state, watches: message.watches };
    case 'history':
      return { ...state, canUndo: message.canUndo, canRedo: message.canRedo };
    default:
      return state;
  }
}

interface Props {
  state: LiveState;
  notice: PanelNotice | undefined;
  tell: Tell;
}

export function LivePanel({ state, notice, tell }: Props): VNode | null {
  const { run } = state;
  if (!run) return null;
  if (run === 'none') {
    const promise = 'This panel then shows what its SEEPROMs hold, step by step.';
    return (
      <Welcome icon="chip" promise={promise} notice={notice}>
        <p>To look into a dump or an image, you need no program.</p>
        <button class="primary" onClick={() => post({ type: 'openImage' })}>
          Open an Image
        </button>
      </Welcome>
    );
  }
  return (
    <>
      {run.chips.length > 0 ? (
        <Chips state={state} run={run} tell={tell} />
      ) : (
        <p class="welcome">This run's board has no SEEPROM.</p>
      )}
      <Footer runName={run.name} status={run.status} notice={notice} />
    </>
  );
}

function Chips({ state, run, tell }: { state: LiveState; run: Run; tell: Tell }): VNode {
  const { watches, canUndo, canRedo } = state;
  const { chips, status } = run;
  const { id, chip, choose } = useChipChoice(chips, status.engine);
  const { memoryReference, deviceAddress } = chip.spaces[id.space];
  const isLive = status.phase !== 'ended';
  const isArray = id.space === 'array';
  const inspection = useInspection({
    memory: useChipMemory(chip.spaces[id.space], watches),
    label: `The ${isArray ? 'array' : 'security register'} of ${chipName(chip, chips).toLowerCase()}`,
    engine: isArray ? id.engine : undefined,
    holdsImage: isArray,
    canEdit: isLive,
    edit: (edit) => post({ ...edit, memory: id }),
    tell,
  });

  const [following, setFollowing] = useState(true);
  useEffect(() => {
    if (following && deviceAddress !== undefined) inspection.scrollTo(deviceAddress);
  }, [following, deviceAddress, memoryReference]);

  const showIn = (reference: string, range: ByteRange): void => {
    for (const { engine, select, spaces } of chips) {
      for (const space of ['array', 'security'] as const) {
        if (spaces[space].memoryReference === reference) choose({ engine, select, space });
      }
    }
    inspection.show(range);
  };

  return (
    <>
      <div class="bar">
        <Choice
          label="Chip"
          value={chips.indexOf(chip)}
          options={chips.map((one, index) => [index, chipName(one, chips)])}
          onChange={(index) =>
            choose({ engine: chips[index]!.engine, select: chips[index]!.select })
          }
        />
        <Choice<ChipSpace>
          label="Memory"
          value={id.space}
          options={[
            ['array', 'Array'],
            ['security', 'Security register'],
          ]}
          onChange={(space) => choose({ space })}
        />
        <span class="group">
          <ViewButtons inspection={inspection} />
          <Button
            label="Follow the device's address"
            text="Follow"
            pressed={following}
            onClick={() => setFollowing(!following)}
          />
        </span>
        <span class="group far">
          <Button
            label="Undo"
            icon="discard"
            disabled={!isLive || !canUndo}
            onClick={() => post({ type: 'undo' })}
          />
          <Button
            label="Redo"
            icon="redo"
            disabled={!isLive || !canRedo}
            onClick={() => post({ type: 'redo' })}
          />
          <ChangeButtons inspection={inspection} />
          <Button
            label="Load an image"
            icon="folder-opened"
            disabled={!isLive || !isArray}
            onClick={() => post({ type: 'loadImage', memory: id })}
          />
          <Button
            label="Save the image"
            icon="save"
            onClick={() => post({ type: 'saveImage', memory: id })}
          />
        </span>
      </div>
      <MemoryView inspection={inspection}>
        <ChipStatus chip={chip} />
      </MemoryView>
      <Inspector
        inspection={inspection}
        buttons={<WatchToggles {...{ memoryReference, watches }} range={inspection.range} />}
      >
        <WatchList {...{ memoryReference, watches, showIn }} />
      </Inspector>
    </>
  );
}
