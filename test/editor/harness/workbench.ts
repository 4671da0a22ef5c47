// A real VS Code with the packaged extension installed, used as a person uses it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Browser, FrameLocator, Locator, Page } from 'playwright-core';
import { CodeServer } from '../../../scripts/lib/codeServer';
import { writeAtomically } from '../../../scripts/lib/paths';
import { writeVsix } from '../../../scripts/lib/vsix';
import { launchChromium } from '../../support/browser';
import { Scratch } from './servedEditor';

export { EDITOR_TIMEOUT_MS, needsServedEditor } from './servedEditor';

type Settings = Record<string, unknown>;

export interface WorkbenchOptions {
  /** The workspace starts as a copy of this folder. */
  folder?: string;
  /** More files for the workspace, by name. */
  files?: Record<string, string | Uint8Array>;
  settings?: Settings;
  /** Opens the workspace in Restricted Mode. */
  untrusted?: boolean;
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
}

const THEMES = {
  dark: { name: 'Dark Modern', style: 'vs-dark' },
  light: { name: 'Light Modern', style: 'vs' },
  highContrast: { name: 'Dark High Contrast', style: 'hc-black' },
  highContrastLight: { name: 'Light High Contrast', style: 'hc-light' },
};

const NEVER_MS = 3_600_000;

const QUIET_SETTINGS: Settings = {
  // A pointer rests where it last clicked, and a tooltip that opens there would take the next click.
  'workbench.hover.delay': NEVER_MS,
  'editor.hover.delay': NEVER_MS,
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.editor.revealIfOpen': true,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'security.workspace.trust.startupPrompt': 'never',
  'extensions.ignoreRecommendations': true,
  'chat.commandCenter.enabled': false,
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'git.enabled': false,
};

const PATIENCE_MS = 60_000;

export class Workbench {
  page!: Page;
  private browser?: Browser;
  private readonly server: CodeServer;

  private constructor(private readonly scratch: Scratch) {
    this.server = new CodeServer(scratch.home);
  }

  /** Installs the extension as it was last built. */
  static async start(options: WorkbenchOptions = {}): Promise<Workbench> {
    const workbench = new Workbench(new Scratch(options.folder && basename(options.folder)));
    try {
      await workbench.launch(options);
      return workbench;
    } catch (error) {
      await workbench.stop();
      throw error;
    }
  }

  private async launch(options: WorkbenchOptions): Promise<void> {
    const { folder, files = {}, viewport = { width: 1440, height: 900 } } = options;
    if (folder) cpSync(folder, this.folder, { recursive: true });
    for (const [name, data] of Object.entries(files))
      writeAtomically(join(this.folder, name), data);
    const settings = { ...QUIET_SETTINGS, ...options.settings };
    writeAtomically(this.server.settingsFile, JSON.stringify(settings));

    const vsix = join(this.scratch.home, 'spiseq.vsix');
    writeVsix(vsix);
    this.server.install(vsix);
    const address = await this.server.serve({ workspaceTrust: options.untrusted });

    this.browser = await launchChromium();
    this.page = await this.browser.newPage({
      viewport,
      deviceScaleFactor: options.deviceScaleFactor,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator('[id="status.problems"]').waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    await this.server.stop();
    this.scratch.remove();
  }

  /** Holds the editor's state and the installed extension. */
  get home(): string {
    return this.scratch.home;
  }

  /** Of this editor's own language servers or debug adapters. */
  processIds(server: 'lsp' | 'dap'): number[] {
    return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' })
      .split('\n')
      .filter((row) => row.includes(this.home) && new RegExp(` ${server}\\b`).test(row))
      .map((row) => parseInt(row));
  }

  kill(server: 'lsp' | 'dap'): void {
    const [id, ...others] = this.processIds(server);
    assert.deepEqual(others, []);
    process.kill(id!, 'SIGKILL');
  }

  /** The workspace on disk. */
  get folder(): string {
    return this.scratch.workspace;
  }

  async theme(theme: keyof typeof THEMES): Promise<void> {
    const { name, style } = THEMES[theme];
    await this.command('Preferences: Color Theme');
    await this.page.getByPlaceholder('Select Color Theme').fill(name);
    await this.entry(name).click();
    await this.page.locator(`.monaco-workbench.${style}`).waitFor();
  }

  /** Opens a file of the workspace, or returns to it, and leaves the keyboard in it. */
  async open(file: string): Promise<void> {
    await this.pick(file, this.entry(basename(file)));
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${encodeURI(file)}"]`).waitFor();
  }

  /** Runs a command by its whole title in the palette: `SPI Sequencer: Show SEEPROM`. */
  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, this.entry(title));
  }

  /** Picks an entry of the open context menu. */
  async choose(label: string): Promise<void> {
    const entry = this.page.getByRole('menuitem', { name: label });
    // A menu ignores the mouse button for a moment after it opens, but not the keyboard.
    await entry.hover();
    await this.press('Enter');
    await entry.waitFor({ state: 'hidden' });
  }

  async goTo(line: number, column = 1): Promise<void> {
    await this.pick(
      `:${line}:${column}`,
      this.quickPicks.filter({ hasText: `Go to line ${line}` }),
    );
    await this.page.locator('.statusbar').getByText(`Ln ${line},`).waitFor();
  }

  type(text: string): Promise<void> {
    return this.page.keyboard.type(text, { delay: 20 });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** The lines on the screen that contain this text. */
  line(text: string): Locator {
    return this.page.locator('.editor-instance .view-line', { hasText: text });
  }

  async setBreakpoint(line: number): Promise<void> {
    await this.goTo(line);
    await this.press('F9');
    const margin = this.page.locator('.glyph-margin-widgets');
    await margin.locator('[class*=codicon-debug-breakpoint]').first().waitFor();
  }

  async watch(expression: string): Promise<void> {
    await this.page.getByRole('button', { name: 'Watch Section' }).hover();
    await this.page.getByRole('button', { name: 'Add Expression' }).click();
    await this.page.locator('.debug-watch input').fill(expression);
    await this.press('Enter');
  }

  /** Presses a button of the debug toolbar: `Step Into`. */
  async debug(action: string): Promise<void> {
    const label = new RegExp(`^${action}`);
    await this.page.locator('.debug-toolbar').getByLabel(label).click();
  }

  /** Waits until the debugger's top frame is on this line. */
  async stoppedAt(line: number): Promise<void> {
    const position = new RegExp(`^${line}(:\\d+)?$`);
    const frame = this.page.locator('.debug-call-stack .stack-frame').first();
    await frame.locator('.line-number', { hasText: position }).waitFor();
    await this.page.locator('.debug-top-stack-frame-line').first().waitFor();
  }

  /** The first line of the Debug Console that has this text. */
  printed(text: string | RegExp): Locator {
    return this.page.locator('.repl .monaco-list').getByText(text).first();
  }

  async sessionEnded(): Promise<void> {
    await this.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  }

  /** The page in a webview. With several, they count in the order of opening. */
  webview(index = 0): FrameLocator {
    const outer = this.page.locator('iframe.webview.ready').nth(index);
    return outer.contentFrame().locator('#active-frame').contentFrame();
  }

  /** The page of the panel that has this element, once there is one. */
  async panel(selector: string): Promise<FrameLocator> {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await delay(100)) {
      const count = await this.page.locator('iframe.webview.ready').count();
      for (let index = 0; index < count; index++) {
        if (await this.webview(index).locator(selector).count()) return this.webview(index);
      }
    }
    throw new Error(`No panel has ${selector}.`);
  }

  async screenshot(path: string): Promise<void> {
    await this.page.screenshot({ path, animations: 'disabled' });
  }

  private get quickPicks(): Locator {
    return this.page.locator('.quick-input-list .monaco-list-row');
  }

  private entry(label: string): Locator {
    return this.quickPicks.filter({ has: this.page.getByText(label, { exact: true }) }).first();
  }

  /** Asks again until it works: the list does not grow as extensions load, and closes if it loses the focus. */
  private async pick(query: string, entry: Locator): Promise<void> {
    const input = this.page.locator('.quick-input-box input');
    const briefly = { timeout: 5000 };
    for (const deadline = Date.now() + PATIENCE_MS; ; await this.press('Escape')) {
      try {
        // A click, because a webview that has the keyboard passes keys on only some of the time.
        if (!(await input.isVisible())) await this.page.locator('.command-center-center').click();
        await input.fill(query, briefly);
        await entry.click(briefly);
        // Left where it is, the pointer would highlight whatever comes to lie under it.
        return await this.page.mouse.move(0, 0);
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  }
}
