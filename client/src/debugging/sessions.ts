// The debug sessions of one type that are alive.
import * as vscode from 'vscode';

export class Sessions implements vscode.Disposable {
  readonly all = new Set<vscode.DebugSession>();
  private readonly started = new vscode.EventEmitter<vscode.DebugSession>();
  private readonly subscriptions = vscode.Disposable.from(
    this.started,
    vscode.debug.onDidStartDebugSession((session) => {
      if (session.type !== this.debugType) return;
      this.all.add(session);
      this.started.fire(session);
    }),
    vscode.debug.onDidTerminateDebugSession((session) => this.all.delete(session)),
  );

  readonly onDidStart = this.started.event;

  constructor(private readonly debugType: string) {}

  /** Sends a request to each. One that is just ending refuses it, and has no use for it either. */
  tell(command: string, args: object): void {
    for (const session of this.all) session.customRequest(command, args).then(undefined, () => {});
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
