// npm run screenshots [-- NAME...]: the pictures in docs/images, from a real editor.
import { readFileSync } from 'node:fs';
import type { Locator } from 'playwright-core';
import { Workbench } from '../test/editor/harness/workbench';
import { sampleChip } from '../test/support/images';
import { inProject } from './lib/paths';
import { script } from './lib/script';

const FAULTY = `.equ READ, 0x03

routine main
    load read_block(4)
    send READ, be(0x100, 3)
    print recv(32)
end

; Reads words * 8 bytes.
sequence read_block(words = 4)
    .count1 words - 1
    select 1
    shift_n1 4              ; command and address
next:
    shift_n2 8
    bne_inc1 next
    deselect
end
`;

const SETTINGS = {
  'breadcrumbs.enabled': false,
  'debug.openDebug': 'openOnDebugBreak',
  'debug.toolBarLocation': 'docked',
  'editor.stickyScroll.enabled': false,
  'editor.fontSize': 13,
  'editor.scrollBeyondLastLine': false,
  'editor.hover.above': false,
  'workbench.activityBar.location': 'hidden',
};

const FADE_MS = 1500;

interface Scene {
  width: number;
  height: number;
  /** They join the examples in the workspace. */
  files?: Record<string, string | Uint8Array>;
  arrange: (editor: Workbench) => Promise<void>;
}

const SCENES: Record<string, Scene> = {
  debugging: {
    width: 1740,
    height: 680,
    async arrange(editor) {
      const { page } = editor;
      await stopAt(editor, 'read_block.spiseq', 'bne_inc1');
      await dragEdge(editor, '.part.sidebar', 'right', 130);
      for (const name of ['Watch', 'Breakpoints']) {
        await page.getByRole('button', { name: `${name} Section` }).click();
      }
      await page.waitForTimeout(FADE_MS);
      await dragEdge(editor, '.pane:has(.debug-variables)', 'bottom', 225);
      await page.locator('.debug-variables').getByText('Registers', { exact: true }).click();
      await editor.command('SPI Sequencer: Show Controller');
      await dragEdge(editor, '.editor-group-container', 'right', -60);
      await settle(editor, editor.webview().locator('.rdr.full'));
    },
  },
  seepromEditor: {
    width: 1100,
    height: 640,
    files: { 'worn.seeprom': sampleChip().map((byte, at) => (at === 0x31 ? byte ^ 1 : byte)) },
    async arrange(editor) {
      await editor.page.getByRole('treeitem', { name: 'worn.seeprom' }).dblclick();
      await editor.command('View: Toggle Primary Side Bar Visibility');
      await editor.webview().locator('#byte-49').click();
      await settle(editor, editor.webview().getByRole('button', { name: 'Correct all' }));
    },
  },
  log: {
    width: 1600,
    height: 620,
    files: { 'boot.log': readFileSync(inProject('test/formats/data/drivers/unpaced.dmesg')) },
    async arrange(editor) {
      await editor.open('boot.log');
      await editor.command('SPI Sequencer: Debug Register Log');
      await editor.page.locator('.quick-input-list').getByText('The active editor').click();
      await editor.stoppedAt(2);
      await editor.setBreakpoint(22);
      await editor.press('F5');
      await editor.stoppedAt(22);
      await editor.command('View: Toggle Panel Visibility');
      await editor.command('View: Toggle Primary Side Bar Visibility');
      await editor.command('SPI Sequencer: Show Controller');
      await dragEdge(editor, '.editor-group-container', 'right', 420);
      await settle(editor, editor.webview().locator('.rdr.full'));
    },
  },
  bus: {
    width: 1400,
    height: 640,
    async arrange(editor) {
      await stopAt(editor, 'write_page.spiseq', 'print peek');
      await editor.command('View: Toggle Primary Side Bar Visibility');
      await editor.command('SPI Sequencer: Show Bus');
      await dragEdge(editor, '.editor-group-container', 'right', -250);
      const view = editor.webview();
      await view.getByRole('tree').press('Home');
      await view.getByRole('tree').press('ArrowDown');
      for (const key of ['a', 'b', '-']) await view.locator('.plot').press(key);
      await settle(editor, view.locator('.opcode').first());
    },
  },
  checker: {
    width: 900,
    height: 620,
    files: { 'read_block.spiseq': FAULTY },
    async arrange(editor) {
      await editor.open('read_block.spiseq');
      await editor.command('View: Toggle Primary Side Bar Visibility');
      await editor.page.locator('.squiggly-warning').first().waitFor();
      await editor.page.locator('.codelens-decoration').getByText('Copy as C').waitFor();
      await editor.goTo(15, 5);
      await editor.command('Show or Focus Hover');
      await editor.page.locator('.monaco-hover').getByText('unpaced-receive').first().waitFor();
    },
  },
};

/** Debugs an example up to the first line with this text. */
async function stopAt(editor: Workbench, file: string, text: string): Promise<void> {
  const lines = readFileSync(inProject('examples', file), 'utf8').split('\n');
  const line = lines.findIndex((candidate) => candidate.includes(text)) + 1;
  await editor.open(file);
  await editor.setBreakpoint(line);
  await editor.press('F5');
  await editor.stoppedAt(line);
  await editor.command('View: Toggle Panel Visibility');
  await editor.command('View: Focus First Editor Group');
}

/** Resizes a part of the window. */
async function dragEdge(
  { page }: Workbench,
  part: string,
  edge: 'right' | 'bottom',
  pixels: number,
): Promise<void> {
  const box = await page.locator(part).first().boundingBox();
  if (!box) throw new Error(`The window has no ${part}.`);
  const at = (moved: number): [number, number] =>
    edge === 'right'
      ? [box.x + box.width + moved, box.y + 15]
      : [box.x + 15, box.y + box.height + moved];
  await page.mouse.move(...at(0));
  await page.mouse.down();
  await page.mouse.move(...at(pixels), { steps: 4 });
  await page.mouse.up();
}

/** Waits for a webview's icons, and for what the mouse has lit up to fade. */
async function settle({ page }: Workbench, inWebview: Locator): Promise<void> {
  await inWebview.evaluate(() => document.fonts.load('16px codicon'));
  await page.mouse.move(300, 10);
  await page.waitForTimeout(FADE_MS);
}

script(async (names) => {
  for (const name of names.length > 0 ? names : Object.keys(SCENES)) {
    const scene = SCENES[name];
    if (!scene) throw new Error(`There is no picture ${name}. There are: ${Object.keys(SCENES)}.`);
    const { arrange, files, ...viewport } = scene;
    const editor = await Workbench.start({
      folder: inProject('examples'),
      files,
      settings: SETTINGS,
      viewport,
      deviceScaleFactor: 1.5,
    });
    try {
      await arrange(editor);
      await editor.screenshot(inProject('docs', 'images', `${name}.png`));
    } finally {
      await editor.stop();
    }
  }
});
