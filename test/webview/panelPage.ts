// A panel's built page in Chromium, under its own content security policy, without an editor.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { basename } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import type { FromWebview, ToWebview } from '../../client/src/panels/messages';
import { webviewPage } from '../../client/src/panels/page';
import { inProject } from '../../scripts/lib/paths';
import { launchChromium, needsChromium } from '../support/browser';
// What VS Code 1.100 gives a webview in its four default themes.
import THEMES from './themes.json';

type PanelName = 'controller' | 'seeprom' | 'bus';
export type ThemeName = keyof typeof THEMES;
export const THEME_NAMES = Object.keys(THEMES) as ThemeName[];

/** Every request is answered from dist/, so nothing listens here. */
const ORIGIN = 'https://webview.invalid';

export class PanelPage {
  /** Uncaught errors, and what the policy refused. */
  readonly faults: string[] = [];
  readonly posted: FromWebview[] = [];
  readonly events = new EventEmitter<{ message: []; request: [FromWebview] }>();

  private constructor(readonly page: Page) {}

  static async open(browser: Browser, name: PanelName) {
    const page = await browser.newPage({ viewport: { width: 640, height: 720 } });
    const panel = new PanelPage(page);
    page.on('pageerror', (error) => panel.faults.push(error.message));
    page.on('console', (line) => line.type() === 'error' && panel.faults.push(line.text()));
    const html = webviewPage(name, {
      cspSource: ORIGIN,
      script: `${name}.js`,
      style: `${name}.css`,
    });
    await page.route('**', (route) => {
      const file = basename(new URL(route.request().url()).pathname);
      return route.fulfill(
        file
          ? { path: inProject('dist', 'webview', file) }
          : { contentType: 'text/html', body: html },
      );
    });
    await page.exposeFunction('toHost', (message: FromWebview) => {
      panel.posted.push(message);
      panel.events.emit('message');
      panel.events.emit('request', message);
    });
    await page.addInitScript('acquireVsCodeApi = () => ({ postMessage: toHost })');
    await page.goto(ORIGIN);
    await panel.theme('dark');
    await panel.next('ready');
    return panel;
  }

  async theme(name: ThemeName) {
    const style = Object.entries(THEMES[name]).map((entry) => entry.join(': '));
    await this.page.evaluate(
      ([css, kind]) => {
        document.documentElement.style.cssText = css;
        document.body.className = `vscode-${kind}`;
      },
      [style.join(';'), name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)],
    );
  }

  /** Returns once the page has drawn it. */
  async post(message: ToWebview) {
    await this.page.evaluate(async (json) => {
      window.dispatchEvent(new MessageEvent('message', { data: JSON.parse(json) }));
      await new Promise(requestAnimationFrame);
    }, JSON.stringify(message));
  }

  /** Takes the oldest message of this type that the page has posted, or waits for one. */
  async next<Type extends FromWebview['type']>(type: Type) {
    for (;;) {
      const index = this.posted.findIndex((message) => message.type === type);
      if (index >= 0) return this.posted.splice(index, 1)[0] as FromWebview & { type: Type };
      await once(this.events, 'message');
    }
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name });
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Waits until the bottom line says this. */
  says(text: string | RegExp) {
    return this.page.getByRole('status').filter({ hasText: text }).waitFor();
  }

  /** The element that a screen reader is on, within a grid or a tree. */
  async active(): Promise<Locator> {
    const id = await this.page.locator('.scroller').getAttribute('aria-activedescendant');
    return this.page.locator(`[id="${id}"]`);
  }
}

/** Gives each test of a suite a new page, and fails one whose page had a fault. */
export function usePanel(name: PanelName, receive: (panel: PanelPage) => unknown) {
  let browser: Browser;
  let panel: PanelPage;
  before(needsChromium);
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());
  beforeEach(async () => receive((panel = await PanelPage.open(browser, name))));
  afterEach(async () => {
    await panel.page.close();
    assert.deepEqual(panel.faults, []);
  });
}
