// The debug lines of Linux's spi-fsi driver: `spi_master spi12: Write 07[1134481000000000].`
import { DEFAULT_ENGINE, MUXED_PORTS } from '../../hardware/board';
import { FormatError } from '../formatError';
import { loggedValue, type LogFormat } from './log';

const ACCESS = /\b(read|write)\s+([01][\da-f])\[([\da-f]{16})\]/i;
const BUS = /\bspi(\d+)\b/i;

export const LINUX_LOG: LogFormat = {
  title: 'a Linux spi-fsi log',
  example: 'Write 07[1134481000000000].',
  targets: () => ['p10'],
  via: 'fsi2spi',
  *read(lines) {
    const engines = new Map<string | undefined, number>();
    for (const [line, number] of lines) {
      const [, verb, offset, value] = ACCESS.exec(line) ?? [];
      if (!verb) continue;
      const bus = BUS.exec(line)?.[1];
      const engine = engines.get(bus) ?? engineFor(bus, [...engines.values()], number);
      engines.set(bus, engine);
      yield {
        kind: verb.toLowerCase() === 'read' ? 'read' : 'write',
        engine,
        offset: Number(`0x${offset!}`),
        value: loggedValue(`0x${value!}`, number),
      };
    }
  },
};

/** IBM's device trees call a processor's controllers spi10 to spi13, the next's spi20 and so on. */
function engineFor(bus: string | undefined, taken: readonly number[], line: number): number {
  const named = /^\d([0-3])$/.exec(bus ?? '')?.[1];
  const choices = [Number(named ?? DEFAULT_ENGINE), ...Array(MUXED_PORTS).keys()];
  const engine = choices.find((choice) => !taken.includes(choice));
  if (engine !== undefined) return engine;
  throw new FormatError(
    `The log has more than ${MUXED_PORTS} SPI controllers, and the simulator has one processor. Keep only the lines of those that you want.`,
    line,
  );
}
