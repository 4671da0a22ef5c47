import * as vscode from 'vscode';
import type { PanelUpdate } from '../../../server/src/protocol/panels';
import { panelColumn, panelTabs } from './group';
import type { FromAnyWebview, ToWebview } from './messages';
import { webviewPage } from './page';
import type { Runs } from './runs';
import { debugVisibleProgram } from './sources';

/** What the panels share: one editor tab, whose webview is kept equal to the shown run. */
export abstract class Panel<Message extends { type: string }> implements vscode.Disposable {
  protected readonly subscriptions: vscode.Disposable[];
  private tab: vscode.WebviewPanel | undefined;
  /** The webview has missed a message, or has not loaded yet. */
  private isStale = true;

  protected constructor(
    private readonly name: 'controller' | 'seeprom' | 'bus',
    private readonly title: string,
    private readonly extensionUri: vscode.Uri,
    protected readonly runs: Runs,
  ) {
    this.subscriptions = [
      runs.onDidSwitch(() => this.catchUp()),
      runs.onDidUpdate((update) => this.sendUpdates([update])),
      vscode.window.registerWebviewPanelSerializer(this.viewType, {
        deserializeWebviewPanel: (tab) => this.restore(tab),
      }),
    ];
  }

  show(): void {
    if (this.tab) {
      this.tab.reveal();
      return;
    }
    // After a reload, a tab that has stayed hidden is not restored yet, and cannot be revealed.
    const unrestored = panelTabs(this.name);
    this.fill(
      vscode.window.createWebviewPanel(this.viewType, this.title, panelColumn(), {
        retainContextWhenHidden: true,
      }),
    );
    // It may have gone by itself in the meantime.
    vscode.window.tabGroups.close(unrestored, true).then(undefined, () => undefined);
  }

  dispose(): void {
    // The tab stays open, so that VS Code can restore it in the next window.
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  /** Does what the webview asks. An error's message is shown in the panel. */
  protected abstract handle(message: Message): Promise<void>;

  /** The part of an update that this panel draws. */
  protected abstract relevant(update: PanelUpdate): PanelUpdate;

  /** What the webview must know besides the run. */
  protected extras(): ToWebview[] {
    return [];
  }

  protected post(message: ToWebview): void {
    if (!this.tab?.visible) this.isStale = true;
    if (!this.isStale) void this.tab?.webview.postMessage(message);
  }

  private get viewType(): string {
    return `spiseq.${this.name}`;
  }

  /** Takes over a tab from before the window was reloaded. VS Code calls this when it is first seen. */
  private async restore(tab: vscode.WebviewPanel): Promise<void> {
    // The user may have opened the panel anew just before.
    if (this.tab) tab.dispose();
    else this.fill(tab);
  }

  private fill(tab: vscode.WebviewPanel): void {
    const folder = vscode.Uri.joinPath(this.extensionUri, 'dist', 'webview');
    const { webview } = tab;
    const url = (extension: string): string =>
      webview.asWebviewUri(vscode.Uri.joinPath(folder, this.name + extension)).toString();

    this.tab = tab;
    tab.iconPath = vscode.Uri.joinPath(this.extensionUri, 'client', 'media', `${this.name}.svg`);
    webview.onDidReceiveMessage((message: Message | FromAnyWebview) => this.receive(message));
    tab.onDidChangeViewState(() => {
      if (this.isStale) this.catchUp();
    });
    tab.onDidDispose(() => {
      this.tab = undefined;
      this.isStale = true;
    });
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
    webview.html = webviewPage(this.title, {
      cspSource: webview.cspSource,
      script: url('.js'),
      style: url('.css'),
    });
  }

  private catchUp(): void {
    this.isStale = false;
    if (this.runs.shown) this.sendUpdates(this.runs.shown.replay());
    else this.post({ type: 'noRun' });
    for (const message of this.extras()) this.post(message);
  }

  private sendUpdates(updates: PanelUpdate[]): void {
    const run = this.runs.shown;
    if (!run) return;
    this.post({
      type: 'update',
      runId: run.id,
      runName: run.name,
      updates: updates.map((update) => this.relevant(update)),
    });
  }

  private async receive(message: Message | FromAnyWebview): Promise<void> {
    try {
      if (message.type === 'ready') this.catchUp();
      else if (message.type === 'startDebugging') await debugVisibleProgram();
      else await this.handle(message as Message);
    } catch (error) {
      const text = error instanceof Error ? error.message : String(error);
      this.post({ type: 'notice', text, isError: true });
    }
  }
}
