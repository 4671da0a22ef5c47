// Powering the host on and off, as OpenBMC's phosphor-state-manager and openpower-proc-control do.
import { ALL_PORTS_TO_FSI, ROOT_CTRL8 } from '../hardware/board';
import { BOOT_SIDE_REGISTER, BOTH_BACKUPS } from '../hardware/boot';
import { chipAddressOf } from '../hardware/ecc';
import { hex } from '../hardware/notation';
import { SBE_STATE_REGISTER, whySbeIsUnavailable } from '../hardware/sbeFifo';
import { runBootRom } from '../simulator/processor/bootRom';
import { switchProcessorPower } from '../simulator/processor/power';
import type { Steps } from '../simulator/steps';
import type { BmcEvent } from './objects/eventLog';
import { PROCESSOR_PATH } from './objects/inventory';
import { NAMESPACE } from './objects/tree';
import type { BmcPort, FailedBoot } from './port';

const BOOT_TIMEOUT_NS = 25e9;

/** What the BMC puts into `BOOT_SIDE_REGISTER` for each attempt. Assumed. */
const SIDES_TO_TRY = [0, 0, 0, BOTH_BACKUPS];

/** How long the supplies take to settle. Assumed. It outlasts a SEEPROM's write cycle. */
const SETTLING_NS = 100e6;

function switchPower(port: BmcPort, power: 'on' | 'off'): void {
  switchProcessorPower(port.system, power);
  port.delay(SETTLING_NS);
}

export function* stopHost(port: BmcPort): Steps {
  switchPower(port, 'off');
  yield port.putCfam(ROOT_CTRL8.set, ALL_PORTS_TO_FSI);
}

/** Says whether the host has booted. */
export function* startHost(port: BmcPort, log: (event: BmcEvent) => void): Steps<boolean> {
  const { system } = port;
  for (const [index, sides] of SIDES_TO_TRY.entries()) {
    const otherBits = port.getCfam(BOOT_SIDE_REGISTER) & ~BOTH_BACKUPS;
    yield port.putCfam(BOOT_SIDE_REGISTER, otherBits | sides);
    switchPower(port, 'on');
    const deadlineNs = system.timeNs + BOOT_TIMEOUT_NS;
    const failure = yield* runBootRom(system, port.bootBus);
    if (failure) {
      port.bootFailed({ ...failure, attempt: index + 1 });
      port.delay(Math.max(0, deadlineNs - system.timeNs));
    }
    const sbeState = port.getCfam(SBE_STATE_REGISTER);
    yield;
    if (!whySbeIsUnavailable(sbeState)) return true;
    log({
      message: 'org.open_power.Processor.Error.SbeBootTimeout',
      severity: 'Error',
      details: { SIDE: sides ? 'backup' : 'primary', SBE_STATE: hex(sbeState, 8) },
      callout: PROCESSOR_PATH,
    });
  }
  log({
    message: `${NAMESPACE}.State.Error.HostQuiesce`,
    severity: 'Critical',
    details: { BOOT_ATTEMPTS: SIDES_TO_TRY.length },
    callout: PROCESSOR_PATH,
  });
  return false;
}

/** The message of the warning `boot-failed`. */
export function describeFailedBoot({ attempt, image, engine, offset, cause }: FailedBoot): string {
  const sides = SIDES_TO_TRY[attempt - 1] ? 'backup' : 'primary';
  const outcome =
    attempt === SIDES_TO_TRY.length ? ' The BMC gives up, and the host is quiesced.' : '';
  return (
    `Boot attempt ${attempt} of ${SIDES_TO_TRY.length}, from the ${sides} sides, stopped at address ` +
    `${hex(chipAddressOf(offset), 6)} of the SEEPROM on engine ${engine}, which is offset ` +
    `${hex(offset)} of the ${image}. ${cause}${outcome}`
  );
}
