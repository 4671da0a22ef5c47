// The OCC's driver, joined straight to the OCC's SRAM, where a test can interfere.
import assert from 'node:assert/strict';
import type { OccTransport } from '../../server/src/bmc/occ/commands';
import { initialOccDriverState, OccDriver } from '../../server/src/bmc/occ/driver';
import type { OccSetup } from '../../server/src/hardware/occBoard';
import { encodeOccPacket, OCC_ATTENTION } from '../../server/src/hardware/occProtocol';
import { initialOccState, Occ } from '../../server/src/simulator/processor/occ';
import { finish } from '../../server/src/simulator/steps';
import { bytesOf, hexOf, pollData, pollResponse } from '../support/occ';

const SECOND = 1e9;

function rig(options: Partial<OccSetup> = {}) {
  const setup: OccSetup = { generation: 'p10', faults: {}, ...options };
  const clock = { timeNs: 0, listener: {}, pass: (ns: number) => void (clock.timeNs += ns) };
  const occ = new Occ(initialOccState(setup), clock);
  const { commandBuffer, responseBuffer } = occ.generation;
  const sent: string[] = [];
  const failures: string[] = [];
  /** What the next reads of the response buffer give, in place of its contents. */
  const forged: (Uint8Array | undefined)[] = [];
  function* read(length: number) {
    yield;
    const bytes = new Uint8Array(length);
    bytes.set((forged.shift() ?? occ.readSram(responseBuffer, length)!).subarray(0, length));
    return bytes;
  }
  const transport: OccTransport = {
    *send(command) {
      sent.push(hexOf(command));
      occ.writeSram(commandBuffer, command);
      yield occ.raiseAttention(OCC_ATTENTION);
    },
    readStart: () => read(8),
    readWhole: (_, length) => read(length),
  };
  const link = { transport, system: clock };
  const driver = new OccDriver(initialOccDriverState(), setup, link, ({ errno }) =>
    failures.push(errno),
  );
  const file = (name: string) => finish(driver.read(name));
  return {
    ...{ clock, occ, driver, transport, sent, forged, failures, file },
    later: (name: string) => ((clock.timeNs += SECOND), file(name)),
    write: (name: string, value: number) => finish(driver.write(name, BigInt(value))),
    command: (type: number, data: string) => finish(driver.command(type, bytesOf(data))),
    measure: (name: string, value: number) =>
      occ.setReading(
        driver.poll.channels.find((one) => one.name === name)!,
        BigInt(value),
      ),
  };
}

describe("the OCC's driver", () => {
  it('polls at most once a second', () => {
    const { file, later, measure, sent } = rig();
    assert.equal(file('temp1_input'), '45000');
    measure('temp1', 50);
    assert.equal(file('temp1_input'), '45000');
    assert.equal(later('temp1_input'), '50000');
    assert.deepEqual(sent, ['0100000120002200', '0200000120002300']);
  });

  it('never uses the sequence number 0', () => {
    const { driver, command, sent } = rig();
    driver.state.sequence = 254;
    command(0, '20');
    command(0, '20');
    assert.deepEqual(
      sent.map((packet) => packet.slice(0, 2)),
      ['FF', '01'],
    );
  });

  it('sets a cap in whole watts, which throttles until it is removed', () => {
    const { write, file, later, sent } = rig();
    const shown = () => [
      later('power2_cap'),
      file('power2_cap_user_source'),
      file('occ_dvfs_power'),
    ];
    write('power2_cap_user', 500_999_999);
    assert.deepEqual(sent, ['0122000201F4011A']);
    assert.deepEqual(shown(), ['500000000', '1', '1']);
    write('power2_cap_user', 0);
    assert.deepEqual(shown(), ['2000000000', '0', '0']);
  });

  it('refuses a cap outside the limits, and says what they are', () => {
    for (const [generation, least] of [
      ['p10', 400],
      ['p8', 600],
    ] as const) {
      const { write } = rig({ generation });
      for (const watts of [least, 2000]) write('power2_cap_user', watts * 1e6);
      for (const watts of [least - 1, 2001, 0x10000 + 700]) {
        assert.throws(
          () => write('power2_cap_user', watts * 1e6),
          RegExp(`EINVAL.*${least} to 2000 W`),
        );
      }
    }
  });

  it("reports the OCC's error statuses", () => {
    const { command } = rig();
    assert.throws(() => command(0x22, '01'), /EINVAL.*0x12 \(bad length\)/);
    assert.throws(() => command(0x00, ''), /EINVAL.*0x12 \(bad length\)/);
    assert.throws(() => command(0x00, '10'), /EINVAL.*0x13 \(bad data\)/);
    assert.throws(() => command(0x77, ''), /EINVAL.*0x11 \(bad command\)/);
    assert.throws(() => command(0x77, '00'.repeat(4091)), /EINVAL.*at most 4090/);
    const slave = rig({ poll: pollData([['CAPS', 3, [{ capMax: 900 }]]], { status: 3 }) });
    assert.throws(() => slave.command(0x22, '01F4'), /0x11 \(bad command\)/);
  });

  it('sets the throttle bit that suits a hot part, but not for a failed sensor', () => {
    const bits = { temp1: 'occ_dvfs_overtemp', temp3: 'occ_mem_throttle', temp4: 'occ_dvfs_vdd' };
    for (const [channel, bit] of Object.entries(bits)) {
      const { measure, later } = rig();
      const shown = [85, 86, 255].map((degrees) => (measure(channel, degrees), later(bit)));
      assert.deepEqual(shown, ['0', '1', '0']);
    }
  });

  it("keeps a captured response's own throttle bits", () => {
    const { measure, later } = rig({
      poll: pollData([['TEMP', 2, [{ degrees: 30 }]]], { throttling: 0x10 }),
    });
    measure('temp1', 31);
    assert.equal(later('occ_quick_pwr_drop'), '1');
  });

  it('waits a second for a slow OCC', () => {
    assert.equal(rig({ faults: { occ_slow: 19 } }).file('temp1_input'), '45000');
    const { file, later } = rig({ faults: { occ_slow: 20 } });
    assert.throws(() => file('temp1_input'), /ETIMEDOUT.*still 0xFF \(in progress\)/);
    assert.equal(later('temp1_input'), '45000');
  });

  it('sets occ_error on the fourth failed poll in a row, and clears it on a good one', () => {
    const { later, failures } = rig({ faults: { occ_checksum: 3 * 5 } });
    const shown = Array.from({ length: 6 }, () => later('occ_error'));
    assert.deepEqual(shown, ['0', '0', '0', '-52', '-52', '0']);
    assert.deepEqual(failures, ['EBADE']);
  });

  it('sets occ_error after a minute in the safe state', () => {
    const { file, later, clock } = rig({ poll: pollData([], { state: 4 }) });
    assert.equal(file('occ_error'), '0');
    clock.timeNs += 57 * SECOND;
    assert.equal(later('occ_error'), '0');
    clock.timeNs += 2 * SECOND;
    assert.equal(later('occ_error'), '-112');
  });

  it('removes and makes the files with occ_active', () => {
    const { file, write, sent } = rig();
    assert.throws(() => write('occ_active', 1), /EALREADY/);
    assert.throws(() => write('occ_active', 2), /EINVAL/);
    write('occ_active', 0);
    assert.throws(() => write('occ_active', 0), /EALREADY/);
    assert.throws(() => file('temp1_input'), /ENOENT.*not active/);
    assert.throws(() => file('occ_state'), /ENODATA/);
    assert.deepEqual([file('occ_active'), sent.length], ['0', 0]);
    write('occ_active', 1);
    assert.deepEqual([sent.length, file('temp1_input')], [1, '45000']);
  });

  it('names the files that there are', () => {
    const { file, write } = rig();
    assert.throws(() => file('freq1_value'), /ENOENT.*`freq1_label` and `freq1_input`/);
    assert.throws(() => write('temp1_input', 1), /EACCES.*`power2_cap_user` and `occ_active`/);
  });

  it('refuses a response that lies about its size', () => {
    const tooLong = rig();
    tooLong.forged.push(undefined, bytesOf('010000FFFF000000'));
    assert.throws(() => tooLong.file('temp1_input'), /EMSGSIZE.*65535 bytes/);
    const cut = rig();
    const response = pollResponse(cut.occ.sensors.slice(0, -1));
    cut.forged.push(undefined, response, response);
    assert.throws(() => cut.file('temp1_input'), /EMSGSIZE.*"EXTN"/);
  });

  describe('avoids the bugs that Linux had:', () => {
    it('the status 0xE1 means not ready (8a4659be0857)', () => {
      const { file, forged } = rig();
      forged.push(...Array(3).fill(encodeOccPacket([1, 0, 0xe1], new Uint8Array())));
      assert.equal(file('temp1_input'), '45000');
      assert.equal(forged.length, 0);
    });

    it('an old response with the same sequence number is not taken (3dcf3c84f583)', () => {
      const { occ, file, measure } = rig({ faults: { occ_slow: 1 } });
      occ.writeSram(occ.generation.responseBuffer, pollResponse(occ.sensors));
      measure('temp1', 60);
      assert.equal(file('temp1_input'), '60000');
    });

    it('nor is one of another type, or one that changes while it is read', () => {
      const { occ, file, measure, forged } = rig();
      const old = pollResponse(occ.sensors);
      const other = encodeOccPacket([1, 0x22, 0], new Uint8Array());
      forged.push(undefined, other, old, Object.assign(old.slice(), { 2: 0xff }));
      measure('temp1', 60);
      assert.equal(file('temp1_input'), '60000');
    });

    it('a bad checksum is tried again, three times in all (7326939faa4b)', () => {
      assert.equal(rig({ faults: { occ_checksum: 2 } }).file('temp1_input'), '45000');
      const { file, sent } = rig({ faults: { occ_checksum: 3 } });
      assert.throws(() => file('temp1_input'), /EBADE/);
      assert.equal(sent.length, 3);
    });

    it("a cap's response does not spoil the cached poll (1bbb2809040a)", () => {
      const { driver, file, write, sent } = rig();
      file('temp1_input');
      const before = driver.files;
      write('power2_cap_user', 700e6);
      assert.equal(file('temp1_input'), '45000');
      assert.deepEqual([driver.files, sent.length], [before, 2]);
    });
  });
});
