// Keeps each open document's diagnostics current: static checks at once, and a run after a pause.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Connection, Diagnostic as ShownDiagnostic } from 'vscode-languageserver';
import { backgroundRun, carryOver, diagnosticsOf, shownDiagnostic } from '../ide';
import { diagnostic, type Diagnostic } from '../language/diagnostic';
import { firstError, type Program } from '../language/program';
import type { OpenDocument } from './documents';
import { readManualLinks } from './manual';
import { settingsFrom, type Settings } from './settings';
import { WarmUp } from './warmUp';
import type { Workspace } from './workspace';

const PAUSE_MS = 400;
/** A half-typed line is an error, which should not make the last run's findings blink. */
const PAUSE_WITH_ERROR_MS = 3000;
/** A run works this long at a time. A message takes a few turns to be read, and waits for each. */
const SLICE_MS = 1;
/** Not every editor watches files, and none watches all that a program may name. */
const POLL_MS = 1000;

interface Check {
  readonly document: OpenDocument;
  readonly program: Program;
  readonly settings: Settings;
  fromRunning: readonly Diagnostic[];
  /** The diagnostics that were last sent to the editor, as JSON. */
  published?: string;
  /** The pause before its run. Until it is cleared, it keeps the whole program in memory. */
  pause?: NodeJS.Timeout;
}

export class Checker {
  private settings = settingsFrom({});
  private readonly checks = new Map<string, Check>();
  /** By URI: what the last run found in a document that has been edited or closed since. */
  private readonly outdated = new Map<string, readonly Diagnostic[]>();
  private readonly links = readManualLinks();
  private readonly warmUp = new WarmUp();
  private isDue = false;
  private isStopped = false;
  /** Runs take turns, so that many open files delay a request no more than one does. */
  private runs = Promise.resolve();

  constructor(
    private readonly workspace: Workspace,
    private readonly connection: Connection,
    /** Called when a document's program changes without an edit to it, as when an include does. */
    private readonly changedFromOutside: () => void,
  ) {
    setInterval(() => this.refresh(), POLL_MS).unref();
  }

  configure(settings: Settings): void {
    if (JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    this.settings = settings;
    this.refresh();
  }

  /** After this nothing more is sent to the editor. */
  stop(): void {
    this.isStopped = true;
    this.checks.clear();
  }

  /** Edits that arrive together are checked once. */
  refresh(): void {
    this.dropOutdated();
    if (this.isDue) return;
    this.isDue = true;
    setImmediate(() => {
      this.isDue = false;
      if (this.isStopped) return;
      const open = new Map(this.workspace.documents.all.map((one) => [one.uri, one]));
      for (const uri of this.outdated.keys()) if (!open.has(uri)) this.forget(uri);
      for (const document of open.values()) this.guarded(() => this.checkOf(document));
    });
  }

  findingsIn(document: OpenDocument): Diagnostic[] {
    return this.found(this.checkOf(document));
  }

  readonly show = (found: Diagnostic): ShownDiagnostic =>
    shownDiagnostic(found, this.workspace, this.links.get(found.code));

  /** An analysis must be let go before the next is made, or a huge file would have two in memory. */
  private dropOutdated(): void {
    for (const [uri, check] of this.checks) {
      if (this.isCurrent(check)) continue;
      clearTimeout(check.pause);
      this.checks.delete(uri);
      this.outdated.set(uri, check.fromRunning);
    }
  }

  private checkOf(document: OpenDocument): Check {
    const { settings } = this;
    const program = this.workspace.programOf(document);
    const last = this.checks.get(document.uri);
    if (last?.program === program && last.settings === settings) return last;

    const earlier = last?.fromRunning ?? this.outdated.get(document.uri) ?? [];
    const fromRunning = settings.runWhileEditing
      ? carryOver(earlier, program, this.workspace.files)
      : [];
    const wasEdited = this.outdated.delete(document.uri);
    clearTimeout(last?.pause);
    const check: Check = { document, program, settings, fromRunning };
    this.checks.set(document.uri, check);
    this.publish(check);
    if (last) this.changedFromOutside();
    // A file that was just opened has the pause before its run to spare.
    else if (!wasEdited) this.startWarmUp(check, performance.now() + PAUSE_MS);
    const pauseMs = firstError(program) ? PAUSE_WITH_ERROR_MS : PAUSE_MS;
    check.pause = setTimeout(() => this.settle(check), pauseMs);
    return check;
  }

  private settle(check: Check): void {
    if (!this.isCurrent(check)) return;
    // An edit here, or a new file, may have put another file's name to use.
    this.workspace.searchAgainIfDue();
    for (const other of this.checks.values()) this.guarded(() => this.publish(other));
    if (check.settings.runWhileEditing) this.enqueue(() => this.run(check));
    this.startWarmUp(check);
  }

  private startWarmUp(check: Check, untilMs = Infinity): void {
    const { file, sources } = check.program;
    // Included files would add their own time to each edit.
    if (sources.all.length - sources.libraries.size > 1) return;
    const isWanted = (): boolean => this.isCurrent(check) && performance.now() < untilMs;
    this.enqueue(() => this.warmUp.run(file, this.workspace, isWanted));
  }

  private enqueue(work: () => Promise<void>): void {
    this.runs = this.runs.then(work).catch((error: unknown) => this.log(error));
  }

  private async run(check: Check): Promise<void> {
    const run = backgroundRun(check.program, check.settings.run);
    for (; this.isCurrent(check); await nextTurn()) {
      for (const until = performance.now() + SLICE_MS; performance.now() < until;) {
        const step = run.next();
        if (!step.done) continue;
        check.fromRunning = step.value;
        return this.publish(check);
      }
    }
  }

  private isCurrent(check: Check): boolean {
    const { uri } = check.document;
    return this.checks.get(uri) === check && this.workspace.documents.named(uri) === check.document;
  }

  private found({ document, program, fromRunning }: Check): Diagnostic[] {
    if (!document.refusal) return diagnosticsOf(program, fromRunning, this.workspace);
    const message = `This file is too large to check: ${document.refusal}. Put data in a file of its own, and read it with \`file("path")\`.`;
    return [diagnostic('out-of-range', { file: program.file, start: 0, end: 0 }, message)];
  }

  private publish(check: Check): void {
    if (!this.isCurrent(check)) return;
    const diagnostics = this.found(check).map(this.show);
    const json = JSON.stringify(diagnostics);
    if (json === check.published) return;
    check.published = json;
    const { uri, version } = check.document;
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private forget(uri: string): void {
    this.outdated.delete(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  /** A bug that one document triggers must not end the server. */
  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.log(error);
    }
  }

  private log(error: unknown): void {
    this.connection.console.error(`Checking failed: ${(error as Error).stack}`);
  }
}
