// The debug adapter's side of the Controller view, the SEEPROM panel and the bus view.
import { PANEL_UPDATE_EVENT } from '../../protocol/panels';
import { RunReporter, type InspectedRun } from './runReporter';

export type { InspectedRun };

export class PanelService {
  private reporter: RunReporter | undefined;
  private showsBus = true;

  constructor(private readonly sendEvent: (event: string, body: object) => void) {}

  /** On launch and on restart, before anything runs. */
  started(run: InspectedRun): void {
    this.reporter?.abandon();
    this.reporter = new RunReporter(
      run,
      (update) => this.sendEvent(PANEL_UPDATE_EVENT, update),
      () => this.showsBus,
    );
  }

  /** Packing frames takes longer than running them, so it waits for an open bus view. */
  showBus(isShown: boolean): void {
    this.showsBus = isShown;
    this.reporter?.busViewChanged();
  }

  /**
   * `running`: on resuming, and after each batch of steps. `stopped`: once for each stop.
   * `edited`: after the user has changed the machine.
   */
  changed(how: 'stopped' | 'edited' | 'running'): void {
    this.reporter?.[how]();
  }

  /** Before the session ends. It sends all that the client still lacks. */
  ending(): void {
    this.reporter?.ended();
    this.reporter = undefined;
  }
}
