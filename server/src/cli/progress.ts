// One line on a terminal that says how far a long command has come.
import { costOf } from '../runtime/explain/cost';
import type { Run } from '../runtime/run';
import { stderr, type Stream } from './terminal';

const FIRST_SHOWN_MS = 2000;
const REDRAWN_MS = 100;
const STEPS_BETWEEN_UPDATES = 50_000;

/** Commands do their work without yielding, so it is drawn when they call, and never by a timer. */
export class Progress {
  private dueMs = FIRST_SHOWN_MS;

  /** `now` counts from the start of the process. */
  constructor(
    private readonly screen: Pick<Stream, 'isTerminal' | 'showTransient'> = stderr,
    private readonly now = (): number => performance.now(),
  ) {}

  /** `describe` is called only when the line is drawn, so this may be called often. */
  update(describe: () => string): void {
    if (!this.screen.isTerminal || this.now() < this.dueMs) return;
    this.dueMs = this.now() + REDRAWN_MS;
    this.screen.showTransient(describe());
  }

  /** A callback for a step of the work that knows what fraction of it is done. */
  fractionOf(activity: string): (fraction: number) => void {
    return (fraction) => this.update(() => `${activity}: ${Math.floor(100 * fraction)}%`);
  }

  /** Takes a run to its end. Nothing says how long a program is, so the line has its cost so far. */
  follow(run: Run, activity = 'Running'): Run {
    const { machine } = run;
    while (!machine.run(STEPS_BETWEEN_UPDATES))
      this.update(() => `${activity}: ${costOf(machine.state)}`);
    return run;
  }
}

export const progress = new Progress();
