// The Microchip 25CSM04. docs/devices.md gives the model's sources.
import { SEEPROM_BYTES, SEEPROM_MAX_SCK_MHZ, SERIAL_BYTES } from '../../../hardware/seeprom';
import type { DeviceKind } from '../device';
import { seepromFields } from '../fields';
import { Seeprom } from './chip';
import { initialSeepromState, type SeepromState } from './state';
import { summarizeSeepromFrame } from './summary';

export const SEEPROM: DeviceKind<SeepromState> = {
  name: 'seeprom',
  title: 'SEEPROM',
  summary: 'Microchip 25CSM04: a 512 KiB serial EEPROM.',
  maxSckMHz: SEEPROM_MAX_SCK_MHZ,
  options: {
    image: {
      type: 'image',
      size: SEEPROM_BYTES,
      summary: 'A raw binary, Intel HEX or S-record file that fills the array.',
    },
    wp: { type: 'integer', most: 1, summary: '1 asserts the write-protect pin.' },
    serial: {
      type: 'bytes',
      most: SERIAL_BYTES,
      summary: 'The serial number in the security register: up to 16 bytes.',
    },
  },
  memories: {
    array: { reference: 'seeprom', title: 'SEEPROM', label: 'array' },
    security: { reference: 'security', title: 'security register', label: 'security register' },
  },
  initialState: initialSeepromState,
  create: (state, port) => new Seeprom(SEEPROM, state, port),
  summarize: summarizeSeepromFrame,
  fields: seepromFields,
};
