// Follows a run, and writes its accesses as a script for something other than the simulator.
import { DEFAULT_MASTER } from '../../hardware/board';
import { Offset } from '../../hardware/registers';
import { WRITE_CYCLE_NS, seepromCommand } from '../../hardware/seeprom';
import type { HostAccess, Observer, RunView } from '../../runtime/observer';
import { loggedBytes } from '../../simulator/byteLog';
import { Seeprom } from '../../simulator/devices/seeprom/chip';

/** Each method gives whole lines. */
export interface ScriptFormat {
  header(programName: string): string;
  /** Nothing, if the format has no way to make this access. */
  access(access: HostAccess): string | undefined;
  delay(ns: number, reason?: string): string;
  /** Ends the script of a run with no `load`, which `import` could not tell from a driver's log. */
  readonly exportMark?: string;
}

export class Exporter implements Observer {
  /** How many accesses the format had no way to make, by their kind. */
  readonly leftOut = new Map<HostAccess['space'], number>();
  private run!: RunView;
  private hasLoaded = false;
  private readonly selectedSeeproms = new Map<number, Seeprom>();
  /** By engine: how much of a write cycle the script's delays have not yet covered. */
  private readonly cycles = new Map<number, { seeprom: Seeprom; owedNs: number }>();

  constructor(
    private readonly format: ScriptFormat,
    private readonly write: (text: string) => void,
  ) {}

  attached(run: RunView): void {
    this.run = run;
  }

  selected(engine: number, line: number): void {
    const device = this.run.system.controller(engine).bus.deviceOn(line);
    if (device instanceof Seeprom) this.selectedSeeproms.set(engine, device);
    else this.selectedSeeproms.delete(engine);
  }

  /** By the command, since on the target `qemu` no device is ever busy. */
  deselected(engine: number): void {
    const seeprom = this.selectedSeeproms.get(engine);
    if (!seeprom) return;
    const [first] = loggedBytes(this.run.system.controller(engine).bus.state.sent);
    if (seepromCommand(first ?? 0)?.needs)
      this.cycles.set(engine, { seeprom, owedNs: WRITE_CYCLE_NS });
  }

  /**
   * A script cannot loop until the SEEPROM is ready, and its polls may be faster than these were.
   * So it sleeps for the rest of the write cycle at the point where the program found it over.
   */
  accessed(access: HostAccess): void {
    const { space, engine, address, wait } = access;
    const sends =
      wait?.condition === 'tdr_empty' || (space === 'register' && address === Offset.tdr);
    if (sends && this.cycles.get(engine)?.seeprom.busyNs === 0) this.waitOut(engine);
    this.hasLoaded ||= this.run.state.engines[engine]!.loaded !== undefined;
    const text = space === 'register' || space === 'cfam' ? this.format.access(access) : undefined;
    if (text === undefined) this.leftOut.set(space, (this.leftOut.get(space) ?? 0) + 1);
    else this.write(text);
  }

  delayed(ns: number, reason?: string): void {
    this.write(this.format.delay(ns, reason));
    for (const cycle of this.cycles.values()) cycle.owedNs -= ns;
  }

  /** Call it when the run has ended, so that the script leaves the devices ready. */
  finish(): void {
    for (const engine of this.cycles.keys()) this.waitOut(engine);
    if (!this.hasLoaded) this.write(this.format.exportMark ?? '');
  }

  private waitOut(engine: number): void {
    const { owedNs } = this.cycles.get(engine)!;
    this.cycles.delete(engine);
    if (owedNs > 0) this.delayed(owedNs, 'the write cycle');
  }
}

/** Follows a trial run, and notes what would make its script act unlike the program. */
export class ExportCheck implements Observer {
  obstacle: string | undefined;
  private run!: RunView;

  attached(run: RunView): void {
    this.run = run;
  }

  accessed({ space }: HostAccess): void {
    const { processor, master } = this.run.state.system;
    if (processor.power === 'off') {
      this.obstacle ??=
        "The program switches the host's power, which a script cannot do. Export a program " +
        'that has only the transfers, and switch the power before and after its script.';
    } else if (space === 'register' && master !== DEFAULT_MASTER) {
      this.obstacle ??=
        'The program acts as another master with `system_master`, which a script cannot do. ' +
        "Export a program that has only one master's accesses.";
    }
  }
}
