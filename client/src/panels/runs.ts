import type { DebugProtocol } from '@vscode/debugprotocol';
import * as path from 'node:path';
import * as vscode from 'vscode';
import { PANEL_UPDATE_EVENT, type PanelUpdate } from '../../../server/src/protocol/panels';
import { DEBUG_TYPE } from '../debugging/editorState';
import { RunCopy } from './runCopy';

/** The requests by which the user moves a run. */
const MOVES = ['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue', 'pause'];

/** Keeps a copy of every live run, and shows the one that the user last started, chose or moved. */
export class Runs implements vscode.DebugAdapterTrackerFactory, vscode.Disposable {
  shown: RunCopy | undefined;

  private readonly copies = new Map<vscode.DebugSession, RunCopy>();
  private readonly switched = new vscode.EventEmitter<void>();
  private readonly updated = new vscode.EventEmitter<PanelUpdate>();
  // A tracker hears the adapter from its first message on; the custom event API can miss a short run.
  private readonly subscriptions = vscode.Disposable.from(
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, this),
    vscode.debug.onDidChangeActiveDebugSession((session) => this.show(session)),
    vscode.debug.onDidChangeActiveStackItem((item) => this.show(item?.session)),
    this.switched,
    this.updated,
  );

  /** `shown` is another run. */
  readonly onDidSwitch = this.switched.event;
  /** `shown` has changed. */
  readonly onDidUpdate = this.updated.event;

  createDebugAdapterTracker(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    return {
      onWillReceiveMessage: ({ command = '' }: Partial<DebugProtocol.Request>): void => {
        if (MOVES.includes(command)) this.show(session);
      },
      onDidSendMessage: ({ event, body }: Partial<DebugProtocol.Event>): void => {
        if (event === PANEL_UPDATE_EVENT) this.receive(session, body as PanelUpdate);
      },
      onWillStopSession: () => this.forget(session),
      onExit: () => this.forget(session),
    };
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private receive(session: vscode.DebugSession, update: PanelUpdate): void {
    if (update.fresh) {
      const name = runName(session);
      const run = new RunCopy(name, (...request) => session.customRequest(...request), update);
      this.copies.set(session, run);
      this.show(session);
      return;
    }
    const run = this.copies.get(session);
    run?.apply(update);
    if (run && run === this.shown) this.updated.fire(update);
  }

  private forget(session: vscode.DebugSession): void {
    // An adapter that was killed could not say that its run ended.
    const run = this.copies.get(session);
    if (run?.isLive) {
      this.receive(session, { fresh: false, status: { ...run.status, phase: 'ended' } });
    }
    this.copies.delete(session);
  }

  private show(session: vscode.DebugSession | undefined): void {
    const run = session && this.copies.get(session);
    if (!run || run === this.shown) return;
    this.shown = run;
    this.switched.fire();
  }
}

function runName({ configuration, name }: vscode.DebugSession): string {
  const { program, test } = configuration as { program?: unknown; test?: unknown };
  if (typeof test === 'string') return test;
  return typeof program === 'string' ? path.basename(program.replace(/^untitled:/, '')) : name;
}
