// Joins the BMC to a run: its state rewinds with the run's, and its accesses show in the trace.
import { Bmc } from '../../bmc/bmc';
import { BridgeRoute } from '../../bmc/bridgeRoute';
import { describeFailedBoot } from '../../bmc/hostPower';
import { initialBmcState, type BmcState } from '../../bmc/objects/state';
import { BmcError } from '../../bmc/objects/tree';
import { OccError } from '../../bmc/occ/errors';
import type { BmcPort } from '../../bmc/port';
import { registerAt } from '../../hardware/board';
import { DiagnosticError } from '../../language/diagnostic';
import type { Steps } from '../../simulator/steps';
import type { Host } from '../host';
import { partOf } from '../state';

/** Building the objects or the hwmon files takes about as long as this many steps. */
const COST_OF_CALL = 2000;

/** The first call must come before the run's first step, since the BMC notes the VPD then. */
export function bmcStateOf({ state, system }: Host): BmcState {
  return partOf(state, { key: 'bmc', initial: () => initialBmcState(system) });
}

export function bmcOf(host: Host, changes: Partial<BmcPort> = {}): Bmc {
  return new Bmc(bmcStateOf(host), { ...bmcPortOf(host), ...changes });
}

function bmcPortOf(host: Host): BmcPort {
  const { system, fsi } = host;
  const bridge = new BridgeRoute('FSI2SPI', fsi);
  return {
    system,
    fsi,
    fsi2spi: {
      read: (engine, offset) =>
        host.record('register', 'read', engine, offset, () => bridge.read(engine, offset)),
      write: (engine, offset, value) =>
        host.record('register', 'write', engine, offset, () => {
          bridge.write(engine, offset, value);
          return value;
        }),
    },
    bootBus: {
      fetch: (address, master) => host.fetch(address, master),
      write(address, value, master) {
        const register = registerAt(address);
        const { engine, offset } = register ?? { engine: host.state.engine, offset: address };
        host.record(register ? 'register' : 'scom', 'write', engine, offset, () => {
          system.write(address, value, master);
          return value;
        });
      },
    },
    getCfam: (address) => host.getCfam(address),
    putCfam: (address, word) => host.putCfam(address, word),
    perform: (text, work) => host.perform(text, work),
    delay: (ns) => host.delay(ns),
    bootFailed: (failure) =>
      host.report('boot-failed', describeFailedBoot(failure), {
        engine: failure.engine,
        occasion: `attempt ${failure.attempt}`,
      }),
  };
}

/** Runs the BMC's software for a native routine, and turns its errors into diagnostics. */
export function* onBmc<Result>(host: Host, work: (bmc: Bmc) => Steps<Result>): Steps<Result> {
  host.charge(COST_OF_CALL);
  try {
    return yield* work(bmcOf(host));
  } catch (error) {
    if (error instanceof OccError) throw new DiagnosticError('occ-error', error.message);
    throw error instanceof BmcError ? new DiagnosticError('bmc-error', error.message) : error;
  }
}
