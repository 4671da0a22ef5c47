// A register log as the driver of a run. One step is one of its entries.
import { registerAt } from '../../../hardware/board';
import { counted } from '../../../hardware/notation';
import { registerNameAt } from '../../../hardware/registers';
import type { DiagnosticCode } from '../../../language/codes';
import { isError } from '../../../language/diagnostic';
import { placeOfLine, type Place } from '../../../language/textFile';
import type { Driver, DriverStep } from '../../driver';
import type { Host } from '../../host';
import { combineObservers, type Observer } from '../../observer';
import type { Origin } from '../../origin';
import { partOf } from '../../state';
import type { ReplayContext } from './context';
import { LogPlayer } from './player';
import type { LogEntry, RegisterLog } from './registerLog';
import { initialLogState, type LogState } from './state';
import type { LogSurvey } from './survey';

/** One bug in a driver's loop shows on thousands of lines. */
export const MOST_FINDINGS_PER_CODE = 100;
/** About the time of one shift. Coarser stamps cannot show whether the host waited for it. */
const SHIFT_NS = 10_000;

export class LogDriver implements Driver {
  readonly observer: Observer;
  readonly state: LogState;
  private readonly player: LogPlayer;

  constructor(
    private readonly host: Host,
    readonly log: RegisterLog,
    private readonly survey: LogSurvey,
    /** The engine whose SEEPROM an image has filled, if one has. */
    private readonly imageEngine: number | undefined,
  ) {
    this.state = partOf(host.state, { key: 'log', initial: () => initialLogState(survey) });
    const context: ReplayContext = {
      log,
      survey,
      host,
      state: this.state,
      system: host.system,
      report: (code, message, related) =>
        host.report(code, message, {
          related: related && [{ place: this.placeOf(related.line), message: related.message }],
        }),
    };
    this.player = new LogPlayer(context);
    this.observer = combineObservers(this.player.answers, {
      noticed: (code, _, engine) => code === 'step-limit' && this.player.giveUp(engine),
      reported: (found) => (this.state.hasJustFailed ||= isError(found)),
      finishing: () => this.reportOtherUnits(),
    });
  }

  get next(): DriverStep {
    return this.state.hasJustFailed ? 'action' : 'statement';
  }

  get origin(): Origin {
    return this.originOf(Math.max(0, this.state.at));
  }

  get upcoming(): Origin {
    return this.originOf(Math.min(this.state.at + 1, this.log.entries.length - 1));
  }

  /** The fraction of the log that has been replayed. */
  get progress(): number {
    return (this.state.at + 1) / this.log.entries.length;
  }

  step(): void {
    const { player, imageEngine, state } = this;
    if (state.hasJustFailed) {
      state.hasJustFailed = false;
      return;
    }
    if (state.at < 0) player.start(imageEngine);
    player.takeNext();
    if (!player.hasEntry) this.host.finish();
  }

  excuses(code: DiagnosticCode): boolean {
    if (this.lacksEvidenceFor(code)) return true;
    const { findings } = this.state;
    const count = (findings[code] = (findings[code] ?? 0) + 1);
    // After the first difference, the model and the log may differ in anything.
    return count > (code === 'log-differs' ? 1 : MOST_FINDINGS_PER_CODE);
  }

  /** How often each code was met, reported or not. Only the first `log-differs` means anything. */
  get totals(): Map<string, number> {
    return new Map(Object.entries(this.state.findings).filter(([code]) => code !== 'log-differs'));
  }

  private lacksEvidenceFor(code: string): boolean {
    const { state, survey } = this;
    const { timing } = this.log;
    switch (code) {
      case 'race':
        return (
          timing.kind === 'none' || (timing.kind === 'stamps' && timing.resolutionNs > SHIFT_NS)
        );
      case 'no-device': {
        const { engine } = this.host.state;
        const { selected } = this.host.system.controller(engine).bus.state;
        return (survey.engines[engine]!.answering & selected) !== 0;
      }
      case 'lock-held':
        return !state.hasLocked;
      case 'unfinished':
        return (
          survey.isDump ||
          state.findings.deadlock !== undefined ||
          state.engines.some(({ following }) => following === 'busy')
        );
      default:
        return false;
    }
  }

  private reportOtherUnits(): void {
    if (!this.log.otherUnits) return;
    const { count, firstLine } = this.log.otherUnits;
    const accesses = counted(count, 'access', 'accesses');
    this.host.report(
      'log-incomplete',
      `The replay leaves out ${accesses}, from this line on, to other units than the SPI controllers and their port mux.`,
      { by: () => [{ name: 'log', place: this.placeOf(firstLine) }] },
    );
  }

  private originOf(index: number): Origin {
    return () => {
      const entry = this.log.entries.at(index);
      return [{ name: titleOf(entry), place: this.placeOf(entry.line) }];
    };
  }

  private placeOf(line: number): Place {
    return placeOfLine(this.log.path, line - 1, this.log.textOf(line));
  }
}

/** What the debugger's call stack calls the entry. */
function titleOf(entry: LogEntry): string {
  if (entry.kind === 'delay') return 'delay';
  if (!('address' in entry)) return entry.kind === 'failed' ? 'failed access' : 'unreadable line';
  const place = registerAt(entry.address);
  return `${entry.kind} ${place ? `${registerNameAt(place.offset)} of engine ${place.engine}` : 'the port mux'}`;
}
