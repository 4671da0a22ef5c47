import * as path from 'node:path';
import * as vscode from 'vscode';
import { readImage } from '../../../server/src/node/diskFiles';
import type { PanelUpdate } from '../../../server/src/protocol/panels';
import { bytesAt } from './chips';
import { MemoryEditor, type MemoryEdit } from './memoryEditor';
import type { FromSeeprom, MemoryId, ToWebview } from './messages';
import { Panel } from './panel';
import type { RunCopy } from './runCopy';
import type { Runs } from './runs';
import { saveImage } from './saving';
import { suggestedFile } from './sources';
import { panelWatches, setPanelWatches } from './watches';

const IMAGE_FILTERS = {
  'Raw binary': ['bin'],
  'Intel HEX': ['hex'],
  'Motorola S-record': ['srec'],
};

export class SeepromPanel extends Panel<FromSeeprom> {
  private readonly editors = new WeakMap<RunCopy, MemoryEditor>();

  constructor(extensionUri: vscode.Uri, runs: Runs) {
    super('seeprom', 'SEEPROM', extensionUri, runs);
    this.subscriptions.push(
      vscode.debug.onDidChangeBreakpoints(() =>
        this.post({ type: 'watches', watches: panelWatches() }),
      ),
    );
  }

  protected relevant({ fresh, status, chips }: PanelUpdate): PanelUpdate {
    return { fresh, status, chips };
  }

  protected override extras(): ToWebview[] {
    return [{ type: 'watches', watches: panelWatches() }, this.history()];
  }

  protected async handle(message: FromSeeprom): Promise<void> {
    const editor = this.editor();
    if (!editor) return;
    try {
      await this.perform(message, editor);
    } finally {
      this.post(this.history());
    }
  }

  private async perform(message: FromSeeprom, editor: MemoryEditor): Promise<void> {
    switch (message.type) {
      case 'write':
        return editor.write(message.memory, message.offset, Buffer.from(message.bytes));
      case 'undo':
        return this.reveal(await editor.undo());
      case 'redo':
        return this.reveal(await editor.redo());
      case 'copy':
        return vscode.env.clipboard.writeText(message.text);
      case 'setWatches':
        return setPanelWatches(message.watches);
      case 'loadImage':
        return this.loadImage(editor, message.memory);
      case 'saveImage':
        return this.saveImage(editor.run, message.memory);
    }
  }

  private editor(): MemoryEditor | undefined {
    const run = this.runs.shown;
    if (run && !this.editors.has(run)) this.editors.set(run, new MemoryEditor(run));
    return run && this.editors.get(run);
  }

  private history(): ToWebview {
    const { canUndo = false, canRedo = false } = this.editor() ?? {};
    return { type: 'history', canUndo, canRedo };
  }

  private reveal(edit: MemoryEdit | undefined): void {
    if (!edit) return;
    const { memory, offset, after } = edit;
    const wholeImage = after.length === this.runs.shown?.space(memory).size;
    if (!wholeImage) this.post({ type: 'reveal', memory, offset, count: after.length });
  }

  private async loadImage(editor: MemoryEditor, memory: MemoryId): Promise<void> {
    const [file] =
      (await vscode.window.showOpenDialog({
        title: `Load an image into engine ${memory.engine}`,
        openLabel: 'Load',
        defaultUri: suggestedFile(''),
      })) ?? [];
    if (!file) return;
    const image = readImage(file.fsPath, editor.run.space(memory).size);
    await editor.write(memory, 0, Buffer.from(image));
    this.post({ type: 'notice', text: `Loaded ${path.basename(file.fsPath)}.`, isError: false });
  }

  private async saveImage(run: RunCopy, memory: MemoryId): Promise<void> {
    const bytes = bytesAt(run.space(memory), 'now');
    const name = memory.space === 'array' ? 'seeprom' : 'security';
    const file = await vscode.window.showSaveDialog({
      title: `Save the image of engine ${memory.engine}`,
      defaultUri: suggestedFile(`${name}${memory.engine}.bin`),
      filters: IMAGE_FILTERS,
    });
    if (!file) return;
    saveImage(file.fsPath, bytes);
    this.post({ type: 'notice', text: `Saved ${path.basename(file.fsPath)}.`, isError: false });
  }
}
