import type { VNode } from 'preact';
import { useReducer } from 'preact/hooks';
import type { RunStatus } from '../../../server/src/protocol/panels';
import type { ChipUpdate, Watch } from '../../../server/src/protocol/panelsSeeprom';
import { mergeChips } from '../../src/panels/chips';
import type { ToWebview } from '../../src/panels/messages';
import '../common/base.css';
import { Footer, start, useNotice, Welcome, type Tell } from '../common/chrome';
import { useHostMessages } from '../common/host';
import { ChipMap } from './chipMap';
import { ChipStatus } from './chipStatus';
import { Finder } from './finder';
import { Grid } from './grid';
import './grid.css';
import { useInspection } from './inspection';
import { Inspector } from './inspector';
import './panel.css';
import { Toolbar } from './toolbar';

interface Run {
  name: string;
  status: RunStatus;
  chips: ChipUpdate[];
}

/** All that the host has said. */
interface Known {
  /** Undefined until the host has answered. */
  run?: Run | 'none';
  watches: Watch[];
  canUndo: boolean;
  canRedo: boolean;
}

function hear(known: Known, message: ToWebview): Known {
  switch (message.type) {
    case 'noRun':
      return { ...known, run: 'none' };
    case 'update': {
      let run = typeof known.run === 'object' ? known.run : undefined;
      for (const { fresh, status, chips } of message.updates) {
        const earlier = fresh || !run ? [] : run.chips;
        run = { name: message.runName, status, chips: mergeChips(earlier, chips) };
      }
      return { ...known, run };
    }
    case 'watches':
      return { ...known, watches: message.watches };
    case 'history':
      return { ...known, canUndo: message.canUndo, canRedo: message.canRedo };
    default:
      return known;
  }
}

function SeepromPanel(): VNode | null {
  const [known, dispatch] = useReducer(hear, { watches: [], canUndo: false, canRedo: false });
  const [notice, tell] = useNotice();
  useHostMessages(dispatch);
  const { run } = known;
  if (!run) return null;
  if (run === 'none') {
    const promise = 'This panel then shows what its SEEPROMs hold, step by step.';
    return <Welcome icon="chip" promise={promise} notice={notice} />;
  }
  return (
    <>
      {run.chips.length > 0 ? (
        <Memory known={known} run={run} tell={tell} />
      ) : (
        <p class="welcome">This program's board has no SEEPROM.</p>
      )}
      <Footer runName={run.name} status={run.status} notice={notice} />
    </>
  );
}

function Memory({ known, run, tell }: { known: Known; run: Run; tell: Tell }): VNode {
  const { watches, canUndo, canRedo } = known;
  const { chips, status } = run;
  const inspection = useInspection(chips, status.engine, watches, tell);
  const isLive = status.phase !== 'ended';
  return (
    <>
      <Toolbar {...{ inspection, chips, isLive, canUndo, canRedo }} />
      <Finder inspection={inspection} />
      <ChipStatus inspection={inspection} />
      <ChipMap inspection={inspection} />
      <Grid inspection={inspection} />
      <Inspector {...{ inspection, isLive, watches }} />
    </>
  );
}

start(<SeepromPanel />);
