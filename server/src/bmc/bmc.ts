// The BMC: an OpenBMC whose every answer comes from the simulated machine.
//
//   <bmc> library ─┐                     ┌─ power ─────► FSI ─► boot ROM ─► SEEPROMs
//                  ├─► tree of objects ──┼─ inventory ─► fsi2spi ─────────► VPD
//   HTTPS server ──┘                     └─ sensors ───► hwmon driver ────► OCC
import { OCC_GENERATIONS } from '../hardware/occProtocol';
import type { Steps } from '../simulator/steps';
import { startHost, stopHost } from './hostPower';
import { controlObjects, POWER_CAP_PATH, type MachineControls } from './objects/controls';
import { addLogEntry, loggingObjects, type BmcEvent } from './objects/eventLog';
import { inventoryObjects, PROCESSOR_PATH, takeInventory } from './objects/inventory';
import { sensorObjects } from './objects/sensors';
import type { BmcState, PowerCapSetting } from './objects/state';
import { BmcError, fullPath, ObjectTree, type ObjectSource } from './objects/tree';
import { OccDriver } from './occ/driver';
import { OccError, type OccFailure } from './occ/errors';
import { occTransport } from './occ/transports';
import type { BmcPort } from './port';
import { readVpd } from './vpdReader';

/** The objects that come from a poll of the OCC. */
const POLLED_PATHS = ['sensors', POWER_CAP_PATH].map(fullPath);

export class Bmc implements ObjectSource, MachineControls {
  readonly occ: OccDriver;

  /** It works on `state` in place, and keeps nothing else, so a new one can be made at any time. */
  constructor(
    readonly state: BmcState,
    private readonly port: BmcPort,
  ) {
    const { system } = port;
    const { setup } = system.state.processor.occ;
    const transport = occTransport(OCC_GENERATIONS[setup.generation], port);
    this.occ = new OccDriver(state.occ, setup, { transport, system }, (failure) =>
      this.logOccFailure(failure),
    );
  }

  /** The objects as the BMC last saw them. This makes no traffic. */
  get objects(): ObjectTree {
    const { state } = this;
    return new ObjectTree({
      ...controlObjects(this),
      ...inventoryObjects(state.inventory),
      ...sensorObjects(this.occ),
      ...loggingObjects(state.log),
    });
  }

  *objectsFor(path: string): Steps<ObjectTree> {
    const overlaps = (other: string): boolean =>
      `${other}/`.startsWith(`${path}/`) || path.startsWith(`${other}/`);
    if (POLLED_PATHS.some(overlaps)) yield* this.occ.refresh();
    return this.objects;
  }

  *requestHost(transition: BmcState['hostRequest']): Steps {
    const { target } = this.port.system;
    if (transition !== 'Off' && !target.shared) {
      const message = `The target \`${target.name}\` has no mapped reads, so the boot ROM cannot run on it. Use the target \`p10\`.`;
      throw new BmcError('failed', message);
    }
    if (transition !== 'On') yield* this.powerOff();
    this.state.hostRequest = transition;
    if (transition !== 'Off' && this.state.host !== 'Running') yield* this.powerOn();
  }

  /** Switching the chassis on does not start the host. */
  *requestChassis(transition: BmcState['chassis']): Steps {
    if (transition === 'Off') yield* this.powerOff();
    this.state.chassis = transition;
  }

  /** While the host runs, the OCC's own cap counts, since the hwmon file can also set it. */
  get powerCap(): PowerCapSetting {
    const { occ, state } = this;
    if (!occ.state.active || occ.userCap === wattsInForce(state.powerCap)) return state.powerCap;
    return { watts: occ.userCap || state.powerCap.watts, enabled: occ.userCap > 0 };
  }

  *setPowerCap(change: Partial<PowerCapSetting>): Steps {
    const { occ } = this;
    const setting = { ...this.powerCap, ...change };
    const watts = wattsInForce(setting);
    try {
      if (!occ.state.active) occ.checkUserCap(watts);
      else if (watts !== occ.userCap) yield* occ.setUserCap(BigInt(watts));
    } catch (error) {
      if (!(error instanceof OccError)) throw error;
      throw new BmcError(error.failure.errno === 'EINVAL' ? 'bad value' : 'failed', error.message);
    }
    this.state.powerCap = setting;
  }

  setTimeOfDay(nowMs: number): void {
    this.state.log.epochMs = nowMs - this.uptimeMs;
  }

  private get uptimeMs(): number {
    return Math.floor(this.port.system.timeNs / 1e6);
  }

  private *powerOff(): Steps {
    const { state, port } = this;
    state.powerCap = this.powerCap;
    this.occ.deactivate();
    state.host = state.chassis = state.hostRequest = 'Off';
    yield* stopHost(port);
    const event = yield* takeInventory(state.inventory, (engine) => readVpd(port, engine));
    if (event) this.log(event);
  }

  private *powerOn(): Steps {
    const { state, occ } = this;
    state.chassis = 'On';
    const hasBooted = yield* startHost(this.port, (event) => this.log(event));
    state.host = hasBooted ? 'Running' : 'Quiesced';
    if (!hasBooted) return;
    try {
      yield* occ.activate();
      const watts = wattsInForce(state.powerCap);
      if (watts > 0) yield* occ.setUserCap(BigInt(watts));
    } catch (error) {
      if (!(error instanceof OccError)) throw error;
      this.logOccFailure(error.failure);
    }
  }

  private logOccFailure({ errno, reason }: OccFailure): void {
    this.log({
      message: 'org.open_power.OCC.Device.Error.ReadFailure',
      severity: 'Error',
      details: { ERRNO: errno, DESCRIPTION: reason },
      callout: PROCESSOR_PATH,
    });
  }

  private log(event: BmcEvent): void {
    const { state } = this;
    addLogEntry(state.log, event, this.uptimeMs);
    if (event.callout) state.inventory.isFunctional = false;
  }
}

/** The OCC takes 0 for no cap. */
function wattsInForce({ watts, enabled }: PowerCapSetting): number {
  return enabled ? watts : 0;
}
