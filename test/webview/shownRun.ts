// The real debug adapter behind a panel's page. This file stands in for the editor between them.
import { MemoryEditor } from '../../client/src/panels/memoryEditor';
import type { FromWebview } from '../../client/src/panels/messages';
import { RunCopy } from '../../client/src/panels/runCopy';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { PANEL_UPDATE_EVENT, type PanelUpdate } from '../../server/src/protocol/panels';
import { watchName } from '../../server/src/protocol/panelsWatches';
import { Debugging } from '../dap/debugging';
import type { PanelPage } from './panelPage';

interface LaunchOptions {
  /** Texts, whose lines get breakpoints. */
  breakAt?: string[];
  image?: Uint8Array;
  test?: string;
  /** The name of the file that holds the source. */
  name?: string;
  /** More launch attributes. */
  settings?: object;
}

class ShownRun extends Debugging {
  editor!: MemoryEditor;
  private drawn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly panel: PanelPage,
    source: string,
    { image, test, name = 'main.spiseq', settings }: LaunchOptions,
  ) {
    const launch = {
      stopOnEntry: true,
      test,
      image: image && 'image.bin',
      editor: { showsBus: true },
      ...settings,
    };
    super(source, { name, launch, files: image && { 'image.bin': image } });
    this.on(PANEL_UPDATE_EVENT, ({ body }) => this.show(body, test ?? name));
    panel.events.removeAllListeners('request').on('request', (message) => this.answer(message));
  }

  /** Gives the reason for the next stop, or nothing if the run ends first. */
  async resume(command: string) {
    const stop = await this.go(command);
    await this.drawn;
    return stop?.reason;
  }

  async bytes(memoryReference = 'seeprom:2') {
    return Buffer.from(await this.memory(0, SEEPROM_BYTES, memoryReference), 'latin1');
  }

  async kill() {
    this.removeAllListeners(PANEL_UPDATE_EVENT);
    this.adapter.kill();
    await this.drawn;
  }

  private show(update: PanelUpdate, runName: string) {
    if (update.fresh)
      this.editor = new MemoryEditor(new RunCopy(runName, this.ask.bind(this), update));
    else this.editor.run.apply(update);
    const runId = this.editor.run.id;
    this.drawn = this.drawn.then(() =>
      this.panel.post({ type: 'update', runId, runName, updates: [update] }),
    );
  }

  private async answer(message: FromWebview) {
    try {
      if (message.type === 'undo' || message.type === 'redo') await this.editor[message.type]();
      if (message.type === 'goBack') await this.ask('spiseq/goBack', { moment: message.moment });
      if ((message.type === 'write' || message.type === 'correct') && 'memory' in message) {
        await this.editor.edit(message.memory, message);
      }
      if (message.type === 'setWatches') {
        await this.breakOn(...message.watches.map(watchName));
        await this.panel.post({ type: 'watches', watches: message.watches });
      }
    } catch (error) {
      await this.panel.post({ type: 'notice', text: error.message, isError: true });
    }
  }
}

/** Gives a suite a way to launch runs, stopped on entry. Call it before `usePanel`. */
export function useShownRuns(panel: () => PanelPage) {
  const runs: ShownRun[] = [];
  afterEach(() => Promise.all(runs.splice(0).map((run) => run.kill())));
  return async (source: string, options: LaunchOptions = {}) => {
    const run = new ShownRun(panel(), source, options);
    runs.push(run);
    await run.prepare();
    await run.breakAt(...(options.breakAt ?? []));
    await run.resume('configurationDone');
    return run;
  };
}
