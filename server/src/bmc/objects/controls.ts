// The objects that control the machine: its power, the power cap, the boot options and the LEDs.
import type { Steps } from '../../simulator/steps';
import { LARGEST_CAP_WATTS } from '../occ/driver';
import { hasOpenCallout } from './eventLog';
import type { BmcState, PowerCapSetting } from './state';
import {
  booleanSetter,
  Enumeration,
  FOLDER,
  integerSetter,
  NAMESPACE,
  type BmcObject,
  type BmcObjects,
} from './tree';

const HOST_PATH = 'state/host0';
export const POWER_CAP_PATH = 'control/host0/power_cap';

const HOST_TRANSITION = new Enumeration('State.Host.Transition', ['On', 'Off', 'Reboot']);
const CHASSIS_TRANSITION = new Enumeration('State.Chassis.Transition', ['On', 'Off']);
const LED_ACTION = new Enumeration('Led.Physical.Action', ['On', 'Off', 'Blink']);
const BOOT_MODE = new Enumeration('Control.Boot.Mode.Modes', ['Regular', 'Safe', 'Setup']);
const BOOT_SOURCE = new Enumeration('Control.Boot.Source.Sources', [
  'Default',
  'Disk',
  'ExternalMedia',
  'RemovableMedia',
  'Network',
  'HTTP',
]);

export interface MachineControls {
  readonly state: BmcState;
  requestHost(transition: BmcState['hostRequest']): Steps;
  requestChassis(transition: BmcState['chassis']): Steps;
  /** The cap that is in force, or that will be once the host runs. */
  readonly powerCap: PowerCapSetting;
  setPowerCap(change: Partial<PowerCapSetting>): Steps;
}

export function controlObjects(controls: MachineControls): BmcObjects {
  const { state, powerCap } = controls;
  return {
    [HOST_PATH]: {
      properties: {
        CurrentHostState: `${NAMESPACE}.State.Host.HostState.${state.host}`,
        RequestedHostTransition: HOST_TRANSITION.text(state.hostRequest),
      },
      setters: {
        RequestedHostTransition: HOST_TRANSITION.setter((word) => controls.requestHost(word)),
      },
    },
    'state/chassis0': {
      properties: {
        CurrentPowerState: `${NAMESPACE}.State.Chassis.PowerState.${state.chassis}`,
        RequestedPowerTransition: CHASSIS_TRANSITION.text(state.chassis),
      },
      setters: {
        RequestedPowerTransition: CHASSIS_TRANSITION.setter((word) =>
          controls.requestChassis(word),
        ),
      },
    },
    'state/bmc0': { properties: { CurrentBMCState: `${NAMESPACE}.State.BMC.BMCState.Ready` } },
    [POWER_CAP_PATH]: {
      properties: { PowerCap: powerCap.watts, PowerCapEnable: powerCap.enabled },
      setters: {
        PowerCap: integerSetter(LARGEST_CAP_WATTS, (watts) => controls.setPowerCap({ watts })),
        PowerCapEnable: booleanSetter((enabled) => controls.setPowerCap({ enabled })),
      },
    },
    'control/host0/boot': bootOptions(state.bootOptions.always),
    'control/host0/boot/one_time': bootOptions(state.bootOptions.once),
    ...ledObjects(state),
    software: FOLDER,
  };
}

/** The options are only stored, since no firmware runs that could act on them. */
function bootOptions(options: BmcState['bootOptions']['always']): BmcObject {
  return {
    properties: {
      BootMode: BOOT_MODE.text(options.mode),
      BootSource: BOOT_SOURCE.text(options.source),
    },
    setters: {
      BootMode: BOOT_MODE.setter((word) => void (options.mode = word)),
      BootSource: BOOT_SOURCE.setter((word) => void (options.source = word)),
    },
  };
}

function ledObjects(state: BmcState): BmcObjects {
  const led = (action: BmcState['identifyLed']): BmcObject => ({
    properties: { State: LED_ACTION.text(action) },
  });
  return {
    'led/physical/power': led(state.host === 'Running' ? 'On' : 'Blink'),
    'led/physical/fault': led(hasOpenCallout(state.log) ? 'On' : 'Off'),
    'led/physical/identify': {
      ...led(state.identifyLed),
      setters: { State: LED_ACTION.setter((word) => void (state.identifyLed = word)) },
    },
    // `openbmctool.py chassis identify` goes through this group.
    'led/groups/enclosure_identify': {
      properties: { Asserted: state.identifyLed !== 'Off' },
      setters: { Asserted: booleanSetter((on) => void (state.identifyLed = on ? 'Blink' : 'Off')) },
    },
  };
}
