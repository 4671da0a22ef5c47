// One page serves the live SEEPROM panel and the SEEPROM Editor. Its host's messages tell which.
import type { VNode } from 'preact';
import { useReducer } from 'preact/hooks';
import '../common/base.css';
import { start, useNotice } from '../common/chrome';
import { useHostMessages } from '../common/host';
import { FileEditor, nextFileState } from './fileEditor';
import './grid.css';
import { LivePanel, nextLiveState, NO_LIVE_STATE } from './livePanel';
import './panel.css';
import './contents.css';

function SeepromPage(): VNode {
  const [live, updateLive] = useReducer(nextLiveState, NO_LIVE_STATE);
  const [file, updateFile] = useReducer(nextFileState, undefined);
  const [notice, tell] = useNotice();
  useHostMessages(updateLive);
  useHostMessages(updateFile);
  if (file) return <FileEditor state={file} notice={notice} tell={tell} />;
  return <LivePanel state={live} notice={notice} tell={tell} />;
}

start(<SeepromPage />);
