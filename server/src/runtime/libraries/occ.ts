// `<occ>`: the On-Chip Controller, through the BMC's driver for it.
import { listed } from '../../hardware/notation';
import { decodePoll } from '../../hardware/occPoll';
import { largestReading, type OccChannel } from '../../hardware/occSensors';
import { DiagnosticError } from '../../language/diagnostic';
import { between, bytes, integer } from '../../language/semantics/values';
import { Occ } from '../../simulator/processor/occ';
import { onBmc } from './bmcPort';
import type { NativeLibrary } from './native';
import { textArgument, textValue } from './text';

/** Changing a reading decodes every record anew. */
const COST_OF_CHANNEL = 50;

const COMMAND_TYPE = between("A command's type", 0, 0xff);
const COMMAND_DATA = bytes("A command's data");
const FILE_NAME = textArgument("A file's name");
const FILE_VALUE = integer("A file's value");
const SENSOR_NAME = textArgument("A sensor's name");

export const OCC_LIBRARY: NativeLibrary = {
  name: 'occ',
  documentation: '<occ>: the On-Chip Controller (OCC), which measures power and temperature.',
  routines: [
    {
      name: 'occ_command',
      parameters: ['type', 'data'],
      givesValue: true,
      documentation:
        "Sends one command through the BMC's driver, and gives the response's data.\n" +
        'Type 0x00 is a poll, with the data [0x20] ([0x10] on POWER8). Type 0x22 sets the power cap.',
      run: (host, [type, data]) =>
        onBmc(host, ({ occ }) => occ.command(COMMAND_TYPE.check(type!), COMMAND_DATA.check(data!))),
    },
    {
      name: 'occ_hwmon',
      parameters: ['name'],
      givesValue: true,
      documentation:
        'Gives the text of a hwmon or status file, with no newline: `occ_hwmon("temp1_input")`.\n' +
        'As in Linux, the driver polls at most once a second. `spiseq hwmon` lists the files.',
      *run(host, [name]) {
        return textValue(yield* onBmc(host, ({ occ }) => occ.read(FILE_NAME.check(name!))));
      },
    },
    {
      name: 'occ_set_hwmon',
      parameters: ['name', 'value'],
      givesValue: false,
      documentation:
        'Writes an integer to `occ_active` (0 or 1), or to the cap file, such as `power2_cap_user`\n' +
        '(microwatts, or 0 for no cap).',
      run: (host, [name, value]) =>
        onBmc(host, ({ occ }) => occ.write(FILE_NAME.check(name!), FILE_VALUE.check(value!))),
    },
    {
      name: 'occ_set_reading',
      parameters: ['name', 'value'],
      givesValue: false,
      documentation:
        'Changes what a sensor measures, in degrees C, MHz or watts: `occ_set_reading("temp1", 90)`.\n' +
        'Passing a limit or the cap sets a throttle bit. The files show it after the next poll.',
      run(host, [name, value]) {
        const occ = new Occ(host.state.system.processor.occ, host.system);
        const { channels } = decodePoll(occ.sensors);
        const channel = channelNamed(SENSOR_NAME.check(name!), channels);
        const reading = between(`The reading of ${channel.name}`, 0, largestReading(channel));
        occ.setReading(channel, BigInt(reading.check(value!)));
        host.charge(channels.length * COST_OF_CHANNEL);
      },
    },
  ],
};

function channelNamed(wanted: string, channels: readonly OccChannel[]): OccChannel {
  const channel = channels.find(({ name }) => name === wanted);
  if (channel) return channel;
  const names = channels.map(({ name }) => name);
  const message = `ENOENT: The OCC has no sensor \`${wanted}\`. It has ${listed(names, 'and') || 'none'}.`;
  throw new DiagnosticError('occ-error', message);
}
