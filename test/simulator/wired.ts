// A device on its own, with the test in the controller's place.
import { hexBytes } from '../../server/src/hardware/notation';
import type { TargetName } from '../../server/src/hardware/targets';
import type { OptionValues } from '../../server/src/simulator/devices/device';
import { bytes, Rig } from './rig';

export class Wired {
  readonly rig;
  readonly device;

  constructor(setup: OptionValues & { kind?: string } = {}, target?: TargetName) {
    this.rig = new Rig({
      target,
      devices: [{ kind: setup.kind ?? 'seeprom', options: setup, engine: 2, select: 1 }],
    });
    this.device = this.rig.controller.bus.devices[0];
  }

  /** One frame: it sends the command, and gives the answers to `length` more bytes. */
  ask(command: string, length = 0) {
    const { device } = this;
    device.select();
    const sent = bytes(command + 'FF'.repeat(length));
    const answers = sent.map((byte) => device.exchange(byte));
    device.deselect();
    return hexBytes(answers.subarray(sent.length - length));
  }

  send(...commands: string[]) {
    for (const command of commands) this.ask(command);
    return this;
  }

  wait(ns: number) {
    this.rig.board.pass(ns);
    return this;
  }

  /** Sends each command after WREN, and PRWE if it needs that, and waits out its write cycle. */
  program(...commands: string[]) {
    for (const command of commands) {
      this.send('06', ...(command.startsWith('3') ? ['07'] : []), command).wait(5_000_000);
    }
    return this;
  }

  /** The notices since the last call, as `code: message`. */
  complaints() {
    return this.rig.notices
      .splice(0)
      .map(({ code, message }) => `${code}: ${message}`)
      .join('\n');
  }
}
