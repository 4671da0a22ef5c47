// One debug session: it launches a program, keeps it moving between requests, and reports stops.
import { EDITED_FILES_EVENT, type EditorState, type Rename } from '../protocol/debugging';
import { costOf } from '../runtime/explain/cost';
import { History, type StateEdit } from '../runtime/history';
import type { Machine } from '../runtime/machine';
import { Breakpoints } from './breakpoints';
import { mayStop } from './breakpoints/reach';
import { THREAD_ID, type Client } from './client';
import type { NamedValues, FrameContext } from './evaluation';
import { frameAmong, framesOf, sequencerFrameKey, type StackFrame } from './frames';
import { KeptImages } from './launchImage';
import type { LaunchSettings } from './launchSettings';
import type { OutsideRun } from './launchers/launcher';
import { Listings } from './listings';
import { MemoryEvents } from './memory';
import { Stepper } from './stepper';
import { Output } from './output';
import { PanelService } from './panels';
import { prepareLaunch } from './prepareLaunch';
import { RequestError } from './requestError';
import { EditorSources } from './sources';
import type { Execution, Stop } from './stop';
import { StopFinder } from './stopFinder';
import { References } from './variables/references';

/** The run goes on for this long at a time, and requests are answered in between. */
const BATCH_MS = 10;

interface DebugRun {
  readonly settings: LaunchSettings;
  readonly outside: OutsideRun | undefined;
  readonly history: History;
  readonly finder: StopFinder;
  readonly stepper: Stepper;
  readonly consoleVariables: NamedValues;
}

export class Session {
  readonly sources: EditorSources;
  readonly output: Output;
  readonly listings: Listings;
  readonly breakpoints: Breakpoints;
  readonly memoryEvents: MemoryEvents;
  readonly panels: PanelService;
  readonly references = new References();
  readonly keptImages = new KeptImages();
  run: DebugRun | undefined;
  stop: Stop | undefined;
  private phase: 'waiting' | 'forward' | 'backward' | 'stopped' | 'ended' = 'waiting';
  private isConfigured = false;
  /** The list that was last sent to the client, as JSON. */
  private editedFiles = '[]';
  /** The execution in progress. A batch that was scheduled for an earlier one does nothing. */
  private execution: Execution | undefined;

  constructor(readonly client: Client) {
    this.sources = new EditorSources(client);
    this.output = new Output(client, this.sources);
    this.listings = new Listings(client, this.sources);
    this.breakpoints = new Breakpoints(client);
    this.memoryEvents = new MemoryEvents(client);
    this.panels = new PanelService(client.send);
  }

  get launched(): DebugRun {
    if (this.run) return this.run;
    throw new RequestError('No program has been launched.');
  }

  get machine(): Machine {
    return this.launched.history.machine;
  }

  get isMoving(): boolean {
    return this.phase === 'forward' || this.phase === 'backward';
  }

  get frames(): StackFrame[] {
    return framesOf(this.machine, this.stop?.failedSlot);
  }

  contextOf(frameId?: number): FrameContext {
    const { machine, launched } = this;
    return {
      machine,
      frame: frameAmong(this.frames, frameId),
      consoleVariables: launched.consoleVariables,
    };
  }

  setEditorState(editor: EditorState): void {
    this.sources.follow(editor);
    this.panels.showBus(editor.showsBus === true);
    this.client.showsLaunchErrors = editor.showsLaunchErrors === true;
    this.reportEditedFiles();
  }

  filesRenamed(renames: readonly Rename[]): void {
    this.sources.renames.add(renames);
    this.reportEditedFiles();
    if (this.phase === 'stopped') this.client.invalidate('stacks');
  }

  /** Starts or restarts the run. If that fails, the run in progress is kept. */
  launch(settings: LaunchSettings): void {
    const { output, breakpoints, client } = this;
    const context = { files: this.sources.files, output, client };
    const outside = settings.startOutside?.(context);
    let history: History;
    try {
      history = new History(prepareLaunch(settings, outside, context));
      this.keptImages.restore(history, output);
    } catch (error) {
      outside?.dispose?.();
      throw error;
    }
    const finder = new StopFinder(
      history,
      settings.noDebug ? withoutStops(client) : breakpoints,
      output,
    );
    const stepper = new Stepper(history, finder);
    this.execution = undefined;
    output.showHeldBack();
    this.run?.outside?.dispose?.();
    this.run = { settings, outside, history, finder, stepper, consoleVariables: new Map() };
    if (this.phase === 'stopped') this.announceMove();
    this.phase = 'waiting';
    this.stop = undefined;
    this.sources.renames.runStarted();
    this.reportEditedFiles();
    breakpoints.bindAll(history.machine);
    this.memoryEvents.follow('seeprom', history.machine);
    client.afterResponse(() => this.panels.started(history));
    client.afterResponse(() => this.startIfReady());
  }

  configurationDone(): void {
    this.isConfigured = true;
    this.client.afterResponse(() => this.startIfReady());
  }

  resume(direction: 'forward' | 'backward', execution: (stepper: Stepper) => Execution): void {
    const { stepper } = this.launched;
    if (this.phase === 'ended') throw new RequestError('The run has ended.');
    if (this.phase !== 'stopped') throw new RequestError('The program is running. Pause it first.');
    this.move(direction, execution(stepper));
  }

  announceMove(): void {
    this.client.afterResponse(() => this.client.send('continued', { threadId: THREAD_ID }));
  }

  pause(): void {
    if (this.isMoving) this.move('forward', this.launched.stepper.pause());
  }

  edit(edit: StateEdit): void {
    const { client, launched } = this;
    if (this.phase === 'backward') throw new RequestError('The run is going back. Pause it first.');
    if (this.machine.state.outcome) {
      throw new RequestError('The run has ended here. Step Back first, and then make the change.');
    }
    launched.outside?.checkEdit?.(this.machine);
    const before = sequencerFrameKey(this.machine);
    const { engine } = this.machine.state;
    const loaded = this.machine.loadedOn(engine);
    launched.history.edit(edit);
    if (loaded && !this.machine.loadedOn(engine)) {
      this.output.say('console', noLongerLoaded(loaded.name));
      this.output.flush();
    }
    // Redrawing the stack moves the focus to the editor, so it is done only if the stack changed.
    const area = sequencerFrameKey(this.machine) === before ? 'variables' : 'all';
    this.panels.changed('edited');
    client.afterResponse(() => this.memoryEvents.send(this.machine));
    if (this.phase === 'stopped') client.invalidate(area);
  }

  /** Ends the run and sends any pending output. Returns false if it had ended already. */
  close(): boolean {
    if (this.phase === 'ended') return false;
    this.execution = undefined;
    this.phase = 'ended';
    this.run?.outside?.dispose?.();
    this.output.showHeldBack();
    this.output.flush();
    this.panels.ending();
    return true;
  }

  private startIfReady(): void {
    if (!this.run || !this.isConfigured || this.phase !== 'waiting') return;
    const { stopOnEntry, noDebug } = this.run.settings;
    const { program, launch } = this.machine;
    const stops =
      stopOnEntry === 'auto'
        ? !mayStop(this.breakpoints.all, program, launch.entry.scope)
        : stopOnEntry;
    this.move('forward', this.run.stepper.start(stops && !noDebug));
  }

  private reportEditedFiles(): void {
    const files = this.run ? this.sources.editedAmong(this.machine.program.sources.all) : [];
    if (JSON.stringify(files) === this.editedFiles) return;
    this.editedFiles = JSON.stringify(files);
    this.client.afterResponse(() => this.client.send(EDITED_FILES_EVENT, { files }));
  }

  private move(direction: 'forward' | 'backward', execution: Execution): void {
    this.execution = execution;
    this.phase = direction;
    this.stop = undefined;
    this.references.clear();
    this.panels.changed('running');
    setImmediate(() => this.runBatch(execution));
  }

  private runBatch(execution: Execution): void {
    if (execution !== this.execution) return;
    const stop = this.advance(execution);
    if (stop) return stop.reason === 'end' ? this.finish() : this.halt(stop);
    this.output.flush();
    if (this.phase === 'forward') this.panels.changed('running');
    const { next, host } = this.machine;
    if (next === 'waiting' && this.phase === 'forward')
      void host.driver.whenReady?.().then(() => this.runBatch(execution));
    else setImmediate(() => this.runBatch(execution));
  }

  private advance(execution: Execution): Stop | undefined {
    try {
      for (const deadline = performance.now() + BATCH_MS; performance.now() < deadline;) {
        const { done, value } = execution.next();
        if (done) return value;
        if (this.machine.next === 'waiting' && this.phase === 'forward') break;
      }
      return undefined;
    } catch (error) {
      this.output.say('stderr', `An internal error stopped the run: ${(error as Error).message}`);
      return { reason: 'end' };
    }
  }

  private halt(stop: Stop): void {
    const { reason, description, hitBreakpointIds, diagnostic } = stop;
    this.phase = 'stopped';
    this.stop = stop;
    this.output.showHeldBack();
    this.output.flush();
    this.panels.changed('stopped');
    this.memoryEvents.send(this.machine);
    const why = { reason, description, hitBreakpointIds, text: diagnostic?.message };
    this.client.send('stopped', { ...why, threadId: THREAD_ID, allThreadsStopped: true });
  }

  private finish(): void {
    const { state } = this.machine;
    this.output.showHeldBack();
    this.output.say(state.outcome === 'finished' ? 'info' : 'console', costOf(state));
    this.close();
    this.client.send('exited', { exitCode: state.outcome === 'finished' ? 0 : 1 });
    this.client.send('terminated');
  }
}

function noLongerLoaded(name: string): string {
  return `\`seq\` no longer holds \`${name}\`. It shows as disassembly, and breakpoints in \`${name}\` wait for its next \`load\`.`;
}

function withoutStops(client: Client): Breakpoints {
  return Object.assign(new Breakpoints(client), { severities: new Set() });
}
