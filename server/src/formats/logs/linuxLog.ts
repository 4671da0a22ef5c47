// The messages of Linux's spi-fsi driver: `spi_master spi12: Write 07[1134481000000000].`
import { DEFAULT_ENGINE, MUXED_PORTS, ROOT_CTRL8, scomAddress } from '../../hardware/board';
import { describeBridgeStatus } from '../../hardware/fsiBridge';
import { Offset } from '../../hardware/registers';
import type { Word } from '../../hardware/word';
import { FormatError } from '../formatError';
import { bareHexWord, printedWord, type LogFormat, type LogSink } from './logFormat';

const TITLE = 'a Linux spi-fsi log';

const ACCESS = /\b(read|write)\s+([01][\da-f])\[(\w*)/gi;
const DAMAGED_ACCESS = /\bspi\d+:\s+(?:read|write)(?:\s+[\da-f]{0,2}\s*$|\s+\w+\s*\[|\s*$)/i;
const BUS = /\bspi(\d+)\b/i;
/** The driver prints this one even when its debug output is off. */
const STATUS_ERROR = /\b(?:tx|rx|init|initialization)\s+error:\s+([\da-f]{8,})\b/i;
const BRIDGE_ERROR = /\berror\s+with\s+fsi2spi\s+interface:\s+(\w+)/i;
/** The SPI core's own message, when the driver gives up. */
const TRANSFER_FAILED = /\bspi(\d+)\.\d+:\s+SPI\s+transfer\s+failed:\s+(-\d+)/i;
const TIMED_OUT = '-110';
const PORT_MUX = /\broot\s+control\s+register\s+8:\s+(\w+)/i;
/** rsyslog folds equal lines into one. */
const REPEATED = /\bmessage\s+repeated\s+(\d{1,6})\s+times:/i;
/** BusyBox's syslogd and sysklogd write this after the line that they have folded. */
const LAST_REPEATED = /\blast\s+message\s+repeated\s+(\d{1,6})\s+times?\b/i;
const LOST =
  /\b\d+\s+(?:printk\s+messages\s+dropped|kernel\s+messages\s+missed)|\bmissed\s+\d+\s+kernel\s+messages/i;

export const LINUX_LOG: LogFormat = {
  examples: { [TITLE]: 'spi_master spi12: Write 07[1134481000000000].' },
  reader(sink) {
    const reader = new LinuxReader(sink);
    return (text) => (reader.read(text) ? TITLE : undefined);
  },
};

interface Controller {
  readonly engine: number;
  readonly processor: number | undefined;
}

class LinuxReader {
  /** By the number of the bus. */
  private readonly controllers = new Map<string | undefined, Controller>();
  /** The latest message, if it held an access. */
  private previous: string | undefined;

  constructor(private readonly sink: LogSink) {}

  read(text: string): boolean {
    const { previous } = this;
    this.previous = undefined;
    if (this.readAccesses(text)) {
      this.previous = text;
      return true;
    }
    const times = previous && LAST_REPEATED.exec(text)?.[1];
    if (!times) return this.readMessage(text);
    this.readAccesses(previous, Number(times));
    this.previous = previous;
    return true;
  }

  private readAccesses(text: string, repeats?: number): boolean {
    ACCESS.lastIndex = 0;
    let found = ACCESS.exec(text);
    if (!found) return false;
    const times = repeats ?? Number(REPEATED.exec(text)?.[1] ?? 1);
    for (; found; found = ACCESS.exec(text)) {
      const kind = found[1]!.length === 'read'.length ? 'read' : 'write';
      const value = printedWord(found[3]);
      for (let i = 0; i < times; i++) this.access(text, kind, parseInt(found[2]!, 16), value);
    }
    return true;
  }

  private readMessage(text: string): boolean {
    const { sink } = this;
    if (this.controllers.size > 0 && LOST.test(text)) {
      throw new FormatError('The kernel lost messages here, so accesses may be missing.');
    }
    if (DAMAGED_ACCESS.test(text)) {
      throw new FormatError('This access lacks its register or its value. Was the line cut short?');
    }
    const status = STATUS_ERROR.exec(text)?.[1];
    if (status && (status.length === 16 || BUS.test(text))) {
      this.access(text, 'read', Offset.status, bareHexWord(status));
      return true;
    }
    const [, bus, errno] = TRANSFER_FAILED.exec(text) ?? [];
    const failing = bus === undefined ? undefined : this.controllers.get(bus);
    if (failing) {
      const cause = errno === TIMED_OUT ? ', which is a time-out' : '';
      sink.failure(
        `Linux gave up on a transfer here, with the error ${errno}${cause}.`,
        failing.processor,
      );
      return true;
    }
    const mux = PORT_MUX.exec(text)?.[1];
    const bridge = BRIDGE_ERROR.exec(text)?.[1];
    if (!mux && !bridge) return false;
    const value = printedWord(mux ?? bridge, 8);
    const processor = namedController(BUS.exec(text)?.[1])?.processor;
    if (mux) {
      sink.access({ kind: 'read', route: 'cfam', address: ROOT_CTRL8.value, processor, value });
    } else {
      const cause = describeBridgeStatus(value.lo >>> 0);
      sink.failure(`An access failed here: the FSI2SPI bridge has the status ${cause}.`, processor);
    }
    return true;
  }

  private access(text: string, kind: 'read' | 'write', offset: number, value: Word): void {
    const { engine, processor } = this.controllerOn(BUS.exec(text)?.[1]);
    const address = scomAddress(engine, offset);
    this.sink.access({ kind, route: 'fsi2spi', address, processor, value });
  }

  private controllerOn(bus: string | undefined): Controller {
    let controller = this.controllers.get(bus);
    if (!controller) {
      controller = namedController(bus) ?? { engine: this.freeEngine(), processor: undefined };
      this.controllers.set(bus, controller);
    }
    return controller;
  }

  /** For a bus whose number says nothing, since the device tree has no alias for it. */
  private freeEngine(): number {
    const taken = Array.from(this.controllers.values(), ({ engine }) => engine);
    const engine = [DEFAULT_ENGINE, ...Array(MUXED_PORTS).keys()].find((n) => !taken.includes(n));
    if (engine !== undefined) return engine;
    throw new FormatError(
      `The log has more than ${MUXED_PORTS} SPI buses, and their numbers do not tell the processors apart. Keep only the lines of those that you want.`,
    );
  }
}

/** IBM's device trees call the first processor's controllers spi10 to spi13, the next's spi20 and so on. */
function namedController(bus: string | undefined): Controller | undefined {
  const [, socket, engine] = /^([1-9])([0-3])$/.exec(bus ?? '') ?? [];
  return socket ? { engine: Number(engine), processor: Number(socket) - 1 } : undefined;
}
