import type { DeviceKind } from '../../hardware/board';
import type { Environment } from '../environment';
import { Seeprom } from './seeprom';
import { initialSeepromState, type SeepromOptions, type SeepromState } from './seepromState';
import { initialStubState, Stub, type StubState } from './stub';
import { initialTpmState, Tpm, type TpmOptions, type TpmState } from './tpm';

export type Device = Seeprom | Tpm | Stub;
export type DeviceState = SeepromState | TpmState | StubState;

export interface DeviceSetup extends SeepromOptions, TpmOptions {
  readonly kind: DeviceKind;
}

export function initialDeviceState(setup: DeviceSetup): DeviceState {
  switch (setup.kind) {
    case 'seeprom':
      return initialSeepromState(setup);
    case 'tpm':
      return initialTpmState(setup);
    case 'stub':
      return initialStubState();
  }
}

export function createDevice(state: DeviceState, engine: number, around: Environment): Device {
  switch (state.kind) {
    case 'seeprom':
      return new Seeprom(state, engine, around);
    case 'tpm':
      return new Tpm(state, engine, around);
    case 'stub':
      return new Stub(state);
  }
}
