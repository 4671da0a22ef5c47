import assert from 'node:assert/strict';
import { firstPoll } from '../../server/src/hardware/occBoard';
import { configuredSensor, parseSensorLabels } from '../../server/src/hardware/occLabels';
import { decodePoll } from '../../server/src/hardware/occPoll';
import { encodeOccPacket, errnoOfOccStatus } from '../../server/src/hardware/occProtocol';
import { layoutBytes, SENSOR_FORMATS } from '../../server/src/hardware/occSensors';
import { bytesOf, hexOf, P10_RESPONSE, pollData, pollResponse } from '../support/occ';

describe("the OCC's tables", () => {
  it('frame commands and responses', () => {
    assert.equal(hexOf(encodeOccPacket([1, 0], bytesOf('20'))), '01000001200022');
    assert.equal(hexOf(encodeOccPacket([2, 0x22], bytesOf('01F4'))), '0222000201F4011B');
    assert.equal(hexOf(encodeOccPacket([2, 0x22, 0x13], bytesOf('01'))), '0222130001010039');
  });

  it('give each record the size that the firmware sends', () => {
    const sizes = Object.values(SENSOR_FORMATS).map((all) => Object.values(all).map(layoutBytes));
    assert.deepEqual(sizes, [[4, 6, 8], [4, 6], [12, 22, 68], [12, 13, 15], [12]]);
  });

  it('build a whole poll response', () => {
    const caps = { cap: 2000, watts: 640, capNotRedundant: 1800, capMax: 2000, capMin: 600 };
    const data = pollData([
      ['TEMP', 0x10, [{ id: 91, degrees: 45, throttleDegrees: 85 }]],
      ['FREQ', 2, [{ id: 92, megahertz: 3500 }]],
      ['POWR', 2, [{ id: 93, function: 1, channel: 2, samples: 2000, sum: 500_000, watts: 260 }]],
      ['CAPS', 3, [{ ...caps, capMinSoft: 400 }]],
    ]);
    assert.deepEqual(pollResponse(data), bytesOf(P10_RESPONSE));
  });

  it("give Linux's errno for each status", () => {
    const errnos = {
      EINVAL: [0x11, 0x12, 0x13, 0x14],
      EREMOTEIO: [0x15, 0x16, 0xe0, 0xe1, 0xe2, 0xe3, 0xe4],
      ETIMEDOUT: [0xff],
      EPROTO: [0x01, 0x17, 0xe5],
    };
    for (const [errno, statuses] of Object.entries(errnos)) {
      for (const status of statuses) assert.equal(errnoOfOccStatus(status), errno);
    }
  });

  it('give each generation its own formats', () => {
    const formats = (generation: 'p8' | 'p9' | 'p10') =>
      decodePoll(firstPoll({ generation, faults: {} })).blocks.map(({ format }) => format);
    assert.deepEqual(formats('p8'), [1, 1, 1, 1]);
    assert.deepEqual(formats('p9'), [2, 2, 2, 3, 1]);
    assert.deepEqual(formats('p10'), [0x10, 2, 2, 3, 1]);
  });
});

describe('a phosphor-hwmon file', () => {
  const labels = parseSensorLabels(
    [
      '# The processor',
      'LABEL_temp2 = "outlet"  # by the fans',
      'CRITHI_temp2=65000',
      "MODE_temp1 = 'label'",
      'LABEL_temp1 = "not_this"',
      'LABEL_temp91 = "p0_core0_temp"',
      'WARNLO_temp91 = "-5000"',
      'GAIN_temp2 = "1.5"',
      'LABEL_temp3 = ""',
    ].join('\r\n'),
  );
  assert.ok(labels instanceof Map);

  it('names a channel directly, or by its label', () => {
    assert.deepEqual(configuredSensor(labels, 'temp2', '91'), {
      name: 'outlet',
      thresholds: { CriticalHigh: 65000 },
    });
    assert.deepEqual(configuredSensor(labels, 'temp1', '91'), {
      name: 'p0_core0_temp',
      thresholds: { WarningLow: -5000 },
    });
  });

  it('leaves out a channel with no name', () => {
    assert.equal(configuredSensor(labels, 'temp1', '92'), undefined);
    assert.equal(configuredSensor(labels, 'temp3', '91'), undefined);
  });

  for (const [line, complaint] of [
    ['LABEL_temp1 "outlet"', /Write a setting/],
    ['LABEL_temp1 = "outlet', /Write a setting/],
    ['LABEL_temp1 = "../state"', /only letters, digits and _/],
    ['WARNHI_temp1 = "78.5"', /whole number/],
    ['MODE_temp1 = "lable"', /must be "label"/],
  ] as const) {
    it(`refuses ${line}`, () => {
      const problem = parseSensorLabels(`\n${line}`);
      assert.ok('line' in problem);
      assert.equal(problem.line, 2);
      assert.match(problem.message, complaint);
    });
  }
});
