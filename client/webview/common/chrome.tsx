// What stands around either panel's content: the page before any run, and the bottom line.
import { render, type ComponentChildren, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { RunPhase, RunStatus } from '../../../server/src/protocol/panels';
import { duration } from '../../../server/src/hardware/notation';
import { Icon } from './controls';
import { post, useHostMessages } from './host';

const NOTICE_MS = 8000;

const PHASES: Record<RunPhase, [icon: string, text: string]> = {
  running: ['play', 'Running'],
  stopped: ['debug-pause', 'Paused'],
  ended: ['debug-stop', 'Ended'],
};

export interface PanelNotice {
  text: string;
  isError: boolean;
}

export type Tell = (text: string, isError?: boolean) => void;

/** The host answers `ready` with all that the panel shows. */
export function start(panel: VNode): void {
  render(panel, document.body.appendChild(document.createElement('main')));
  post({ type: 'ready' });
}

/** The latest short message, from the host or from the panel itself. It goes away after a while. */
export function useNotice(): [PanelNotice | undefined, Tell] {
  const [notice, setNotice] = useState<PanelNotice>();
  useHostMessages((message) => {
    if (message.type === 'notice') setNotice(message);
  });
  useEffect(() => {
    const timer = setTimeout(() => setNotice(undefined), NOTICE_MS);
    return (): void => clearTimeout(timer);
  }, [notice]);
  return [notice, (text, isError = false): void => setNotice({ text, isError })];
}

interface WelcomeProps {
  icon: string;
  promise: string;
  notice: PanelNotice | undefined;
  /** Other ways to start. */
  children?: ComponentChildren;
}

export function Welcome({ icon, promise, notice, children }: WelcomeProps): VNode {
  return (
    <div class="welcome">
      <Icon name={icon} />
      <h1>No program has run yet</h1>
      <p>Open a .spiseq file and press F5. {promise}</p>
      <button class="primary" onClick={() => post({ type: 'startDebugging' })}>
        Start Debugging
      </button>
      {children}
      <NoticeText notice={notice} />
    </div>
  );
}

interface FooterProps {
  runName: string;
  status: RunStatus;
  notice: PanelNotice | undefined;
}

export function Footer({ runName, status, notice }: FooterProps): VNode {
  const [icon, text] = PHASES[status.phase];
  return (
    <footer>
      <span class="phase" title="Simulated time">
        <Icon name={icon} /> {text} at {duration(status.timeNs)}
      </span>
      {!notice?.text && <span class="quiet clipped">{runName}</span>}
      <NoticeText notice={notice} />
    </footer>
  );
}

export function NoticeText({ notice }: { notice: PanelNotice | undefined }): VNode {
  return (
    <span role="status" class="notice">
      {notice?.isError && <Icon name="error" />} {notice?.text}
    </span>
  );
}
