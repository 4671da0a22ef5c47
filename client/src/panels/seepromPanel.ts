import * as vscode from 'vscode';
import { paddedImage } from '../../../server/src/formats/image';
import type { PanelUpdate } from '../../../server/src/protocol/panels';
import { bytesAt } from './chips';
import { askForComparison, askForImage } from './imageDialogs';
import { baseName, saveImageAs } from './imageFiles';
import { MemoryEditor, type MemoryEdit } from './memoryEditor';
import type { ToWebview } from './messages';
import { Panel } from './panel';
import type { RunCopy } from './runCopy';
import type { Runs } from './runs';
import type { FromSeeprom, MemoryId } from './seepromMessages';
import { suggestedFile } from './sources';
import { panelWatches, setPanelWatches } from './watches';

const IMAGE_FILTERS = {
  'Raw binary': ['bin', 'seeprom'],
  'Intel HEX': ['hex'],
  'Motorola S-record': ['srec'],
  'xxd listing': ['xxd'],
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
    if (message.type === 'openImage') return vscode.commands.executeCommand('spiseq.openImage');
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
      case 'correct':
        return editor.edit(message.memory, message);
      case 'undo':
        return this.reveal(await editor.undo());
      case 'redo':
        return this.reveal(await editor.redo());
      case 'copy':
        return vscode.env.clipboard.writeText(message.text);
      case 'setWatches':
        return setPanelWatches(message.watches);
      case 'compare':
        return askForComparison(suggestedFile(''), (comparison) => this.post(comparison));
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
    if (!edit || edit.isImage) return;
    const { memory, offset, after } = edit;
    this.post({ type: 'reveal', memory, offset, count: after.length });
  }

  private loadImage(editor: MemoryEditor, memory: MemoryId): Promise<void> {
    const { size } = editor.run.space(memory);
    const title = `Load an image into engine ${memory.engine}`;
    const request = { title, openLabel: 'Load', defaultUri: suggestedFile(''), size };
    return askForImage(request, async (name, bytes) => {
      await editor.load(memory, paddedImage(bytes, size));
      this.post({ type: 'notice', text: `Loaded ${name}. Restart keeps it.`, isError: false });
      this.post(this.history());
    });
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
    await saveImageAs(file, bytes);
    this.post({ type: 'notice', text: `Saved ${baseName(file)}.`, isError: false });
  }
}
