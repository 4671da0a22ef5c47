// One debug session: it launches a program, keeps it moving between requests, and reports stops.
import { SEEPROM_BYTES } from '../hardware/seeprom';
import { analyze, firstError, NO_BOARD } from '../language/program';
import type { EditorState } from '../protocol/debugging';
import { costOf } from '../runtime/explain/cost';
import { History, type StateEdit } from '../runtime/history';
import { Launch } from '../runtime/launch';
import type { Machine } from '../runtime/machine';
import { Breakpoints } from './breakpoints';
import { THREAD_ID, type Client } from './client';
import type { NamedValues, FrameContext } from './evaluation';
import { frameAmong, framesOf, slotShown, type StackFrame } from './frames';
import type { LaunchSettings } from './launchSettings';
import type { OutsideRun } from './launchers/launcher';
import { Listings } from './listings';
import { MemoryEvents } from './memory';
import { Stepper } from './stepper';
import { Output } from './output';
import { PanelService } from './panels';
import { RequestError } from './requestError';
import { EditorSources } from './sources';
import type { Motion, Stop } from './stop';
import { StopFinder } from './stopFinder';
import { References } from './variables/references';

/** How long the run keeps requests waiting. */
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
  run: DebugRun | undefined;
  stop: Stop | undefined;
  private phase: 'waiting' | 'forward' | 'backward' | 'stopped' | 'ended' = 'waiting';
  private isConfigured = false;
  /** The one in progress. A batch that was scheduled for another does nothing. */
  private motion: Motion | undefined;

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

  view(frameId?: number): FrameContext {
    const { machine, launched } = this;
    return { machine, frame: frameAmong(this.frames, frameId), extra: launched.consoleVariables };
  }

  setEditorState(editor: EditorState): void {
    this.sources.follow(editor);
    this.panels.showBus(editor.showsBus === true);
  }

  /** Also to restart. If it fails, the run in progress stays. */
  launch(settings: LaunchSettings): void {
    const { output, breakpoints, client } = this;
    const outside = settings.startOutside?.({ files: this.sources.files, output, client });
    let history: History;
    try {
      history = new History(this.prepare(settings, outside));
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
    this.motion = undefined;
    output.catchUp();
    this.run?.outside?.dispose?.();
    this.run = { settings, outside, history, finder, stepper, consoleVariables: new Map() };
    if (this.phase === 'stopped') {
      client.afterResponse(() => client.send('continued', { threadId: THREAD_ID }));
    }
    this.phase = 'waiting';
    this.stop = undefined;
    breakpoints.bindAll(history.machine);
    this.memoryEvents.follow('seeprom', history.machine);
    client.afterResponse(() => this.panels.started(history));
    client.afterResponse(() => this.startIfReady());
  }

  configurationDone(): void {
    this.isConfigured = true;
    this.client.afterResponse(() => this.startIfReady());
  }

  resume(direction: 'forward' | 'backward', motion: (stepper: Stepper) => Motion): void {
    const { stepper } = this.launched;
    if (this.phase === 'ended') throw new RequestError('The run has ended.');
    if (this.phase !== 'stopped') throw new RequestError('The program is running. Pause it first.');
    this.move(direction, motion(stepper));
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
    const before = slotShown(this.machine);
    const { engine } = this.machine.state;
    const loaded = this.machine.loadedOn(engine);
    launched.history.edit(edit);
    if (loaded && !this.machine.loadedOn(engine)) {
      this.output.say('console', noLongerLoaded(loaded.name));
      this.output.flush();
    }
    // Redrawing the stack takes the keyboard to the editor, so it is done only when needed.
    const area = slotShown(this.machine) === before ? 'variables' : 'all';
    this.panels.changed('edited');
    client.afterResponse(() => {
      this.memoryEvents.send(this.machine);
      if (this.phase !== 'stopped' || !client.capabilities.supportsInvalidatedEvent) return;
      client.send('invalidated', { areas: [area], threadId: THREAD_ID });
    });
  }

  /** Sends what the client still lacks, and runs no further. Returns whether a run was alive. */
  close(): boolean {
    if (this.phase === 'ended') return false;
    this.motion = undefined;
    this.phase = 'ended';
    this.run?.outside?.dispose?.();
    this.output.catchUp();
    this.output.flush();
    this.panels.ending();
    return true;
  }

  private prepare(
    { program: file, image, overrides, options }: LaunchSettings,
    outside?: OutsideRun,
  ): Launch {
    const { files } = this.sources;
    const program = analyze(file === undefined ? NO_BOARD : files.readSource(file), files, {
      ...outside?.overrides,
      ...withoutUndefined(overrides),
    });
    const error = firstError(program);
    if (error) {
      this.output.report(error);
      this.output.flush();
      throw new RequestError(this.output.headline(error));
    }
    const bytes = image === undefined ? undefined : files.readImage(image, SEEPROM_BYTES);
    return new Launch(program, { ...options, image: bytes, ...outside?.options });
  }

  private startIfReady(): void {
    if (!this.run || !this.isConfigured || this.phase !== 'waiting') return;
    const { stopOnEntry, noDebug } = this.run.settings;
    this.move('forward', this.run.stepper.start(stopOnEntry && !noDebug));
  }

  private move(direction: 'forward' | 'backward', motion: Motion): void {
    this.motion = motion;
    this.phase = direction;
    this.stop = undefined;
    this.references.clear();
    this.panels.changed('running');
    setImmediate(() => this.runBatch(motion));
  }

  private runBatch(motion: Motion): void {
    if (motion !== this.motion) return;
    const stop = this.advance(motion);
    if (stop) return stop.reason === 'end' ? this.finish() : this.halt(stop);
    this.output.flush();
    if (this.phase === 'forward') this.panels.changed('running');
    const { next, host } = this.machine;
    if (next === 'waiting' && this.phase === 'forward')
      void host.driver.whenReady?.().then(() => this.runBatch(motion));
    else setImmediate(() => this.runBatch(motion));
  }

  private advance(motion: Motion): Stop | undefined {
    try {
      for (const deadline = performance.now() + BATCH_MS; performance.now() < deadline;) {
        const { done, value } = motion.next();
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
    this.output.catchUp();
    this.output.flush();
    this.panels.changed('stopped');
    this.memoryEvents.send(this.machine);
    const why = { reason, description, hitBreakpointIds, text: diagnostic?.message };
    this.client.send('stopped', { ...why, threadId: THREAD_ID, allThreadsStopped: true });
  }

  private finish(): void {
    const { state } = this.machine;
    this.output.catchUp();
    this.output.say('console', costOf(state));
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

function withoutUndefined<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined),
  ) as Partial<T>;
}
