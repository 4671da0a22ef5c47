import assert from 'node:assert/strict';
import fc from 'fast-check';
import { hwmonJson } from '../../server/src/bmc/occ/hwmon';
import { FormatError } from '../../server/src/formats/formatError';
import { explainPollResponse } from '../../server/src/formats/occResponse';
import { firstPoll } from '../../server/src/hardware/occBoard';
import { parseSensorLabels } from '../../server/src/hardware/occLabels';
import { decodePoll, type BlockContents } from '../../server/src/hardware/occPoll';
import { SENSOR_FORMATS } from '../../server/src/hardware/occSensors';
import { damaged } from '../support/images';
import { bytesOf, hexOf, P10_RESPONSE, pollData, pollResponse } from '../support/occ';

const filesOf = (text: string) => hwmonJson(explainPollResponse(text).hwmon);

/** The sensors' files, without the status files. */
function sensorFiles(...blocks: BlockContents[]) {
  const files = Object.entries(filesOf(hexOf(pollResponse(pollData(blocks)))));
  return Object.fromEntries(files.filter(([name]) => !name.startsWith('occ')));
}

/** The response with these bytes changed, and with no checksum to give the change away. */
function lying(changes: Record<number, number>) {
  return hexOf(Object.assign(bytesOf(P10_RESPONSE).slice(0, -2), changes));
}

describe("an OCC's poll response", () => {
  it('gives the files that Linux makes of it', () => {
    assert.deepEqual(filesOf(P10_RESPONSE), {
      ...{ temp1_label: '91', temp1_input: '45000', temp1_max: '85000' },
      ...{ temp1_fru_type: '0', temp1_fault: '0', freq1_label: '92', freq1_input: '3500' },
      ...{ power1_label: '93_1_2', power1_input: '260000000', power1_average: '250000000' },
      ...{ power1_average_interval: '1000000', power2_label: 'system', power2_input: '640000000' },
      ...{ power2_cap: '2000000000', power2_cap_not_redundant: '1800000000' },
      ...{ power2_cap_max: '2000000000', power2_cap_min: '600000000' },
      ...{ power2_cap_min_soft: '400000000', power2_cap_user: '0', power2_cap_user_source: '0' },
      ...{ occ_master: '1', occ_state: '3', occ_mode: '0', occ_ips_status: '0', occs_present: '1' },
      ...{ occ_dvfs_overtemp: '0', occ_dvfs_power: '0', occ_dvfs_vdd: '0', occ_mem_throttle: '0' },
      ...{ occ_quick_pwr_drop: '0', occ_gpu_throttle: '0' },
    });
  });

  it('may lack its checksum, be padded, or be written as a C array', () => {
    const array = `{ ${[...bytesOf(P10_RESPONSE)].map((byte) => `0x${byte.toString(16)}`)} };`;
    for (const text of [lying({}), `${P10_RESPONSE} 000000000000`, array]) {
      assert.deepEqual(filesOf(text), filesOf(P10_RESPONSE));
    }
  });

  it('has a status file for each throttle bit', () => {
    const names = {
      ...{ occ_dvfs_overtemp: 0x80, occ_dvfs_power: 0x40, occ_mem_throttle: 0x20 },
      ...{ occ_quick_pwr_drop: 0x10, occ_dvfs_vdd: 0x08, occ_gpu_throttle: 0x01 },
    };
    for (const [name, throttling] of Object.entries(names)) {
      const files = filesOf(lying({ 6: throttling }));
      assert.deepEqual(
        Object.keys(names).filter((other) => files[other] === '1'),
        [name],
      );
    }
    assert.equal(filesOf(lying({ 6: 0x06 })).occ_gpu_throttle, '6');
  });

  it('counts the OCCs only on the master', () => {
    assert.equal(filesOf(lying({ 7: 0x0b })).occs_present, '3');
    assert.equal(filesOf(lying({ 5: 0x03, 7: 0x0b })).occs_present, '1');
  });

  it("has POWER8's formats, with its shorter sample time", () => {
    const caps = { cap: 1, watts: 2, capNotRedundant: 3, capMax: 4, capMin: 5, capUser: 6 };
    assert.deepEqual(
      sensorFiles(
        ['TEMP', 1, [{ id: 1, degrees: 0 }, { id: 1, degrees: 0xff }, { degrees: 0xffff }]],
        ['POWR', 1, [{ id: 7, samples: 3, sum: 10, watts: 4 }]],
        ['CAPS', 1, [caps]],
      ),
      {
        ...{ temp1_label: '1', temp1_input: '0', temp2_label: '1', temp2_input: '255000' },
        ...{ temp3_label: '0', temp3_input: null, power1_label: '7', power1_input: '4000000' },
        ...{ power1_average: '3333333', power1_average_interval: '750', power2_label: 'system' },
        ...{ power2_cap: '1000000', power2_input: '2000000', power2_cap_not_redundant: '3000000' },
        ...{ power2_cap_max: '4000000', power2_cap_min: '5000000', power2_cap_user: '6000000' },
      },
    );
  });

  it('gives an errno for a failed sensor and for one with no reading', () => {
    const data = pollData([['TEMP', 2, [{ degrees: 0xff }, { degrees: 0 }]]]);
    const { hwmon } = explainPollResponse(hexOf(pollResponse(data)));
    const shown = ['temp1_input', 'temp1_fault', 'temp2_input', 'temp2_fault'].map((name) => {
      const file = hwmon.get(name)!;
      return typeof file === 'string' ? file : file.errno;
    });
    assert.deepEqual(shown, ['EREMOTEIO', '1', 'EAGAIN', '0']);
  });

  it('labels an EXTN record by its name or its id', () => {
    const records = [
      { id: 0x464d494e, data: 0x5a08fc000000 },
      { id: 300, flags: 0x80, data: 1 },
    ];
    assert.deepEqual(sensorFiles(['EXTN', 1, records]), {
      ...{ extn1_label: '464d494e', extn1_flags: '00', extn1_input: '5a08fc000000' },
      ...{ extn2_label: '300', extn2_flags: '80', extn2_input: '000000000001' },
    });
  });

  it('skips an empty block, an unknown name and an unknown format', () => {
    assert.deepEqual(sensorFiles(['TEMP', 2, []], ['CAPS', 3, []]), {});
    for (const change of [{ 45: 0x58 }, { 50: 0x11 }]) {
      const { hwmon, summary } = explainPollResponse(lying(change));
      assert.deepEqual([hwmon.has('temp1_input'), hwmon.get('freq1_input')], [false, '3500']);
      assert.match(summary.records!, /unknown and skipped/);
    }
  });

  describe('avoids the bugs that Linux had:', () => {
    it('FRU type 3 is an alarm in format 2, but a temperature in format 0x10 (ffa260004497)', () => {
      const files = (format: number) => sensorFiles(['TEMP', format, [{ fruType: 3, degrees: 1 }]]);
      assert.deepEqual([files(2).temp1_alarm, files(2).temp1_input], ['1', undefined]);
      assert.deepEqual([files(0x10).temp1_alarm, files(0x10).temp1_input], [undefined, '1000']);
    });

    it('a power record with no samples averages 0 (211186cae14d, 39e2a5bf9704)', () => {
      for (const format of [1, 2, 0xa0]) {
        const files = sensorFiles(['POWR', format, [{ sum: 5, systemSum: 5 }]]);
        assert.equal(files.power1_average, '0');
      }
    });

    it('POWR format 0xA0 and CAPS get different numbers (8e6af454117a)', () => {
      const rails = { id: 9, vdnWatts: 7, vdnSamples: 2, vdnSum: 2n ** 60n + 1n };
      const files = sensorFiles(['CAPS', 2, [{ source: 2 }]], ['POWR', 0xa0, [rails]]);
      assert.deepEqual(
        [1, 2, 3, 4, 5].map((number) => files[`power${number}_label`]),
        ['9_system', '9_proc', '9_vdd', '9_vdn', 'system'],
      );
      assert.deepEqual(
        [files.power4_input, files.power4_average, files.power5_cap_user_source],
        ['7000000', `${(2n ** 60n + 1n) * 500_000n}`, '2'],
      );
    });
  });

  for (const [what, text, complaint] of [
    ['nothing', '', /no response to decode.*- < FILE/],
    ['half a header', '01 00', /has 2 bytes, but its header alone takes 5/],
    ['text', '01 00\n00 zz', /"zz", on line 2, is not whole bytes/],
    ['half a byte', '01 00 0', /"0", on line 1/],
    [
      'a cut response',
      lying({}).slice(0, 120),
      /claims 123 bytes of data, but it is cut short after 55/,
    ],
    ['half a checksum', `${lying({})}12`, /half of a checksum/],
    ['a bad checksum', `${lying({})}1291`, /is 0x1291, but the bytes before it add up to 0x1290/],
    ['a length past the buffer', lying({ 3: 0xff }), /holds at most 4089/],
    ["a cap's response", '02 22 13 00 01 01 00 39', /set user power cap.*0x13 \(bad data\)/],
    ['a response in progress', lying({ 2: 0xff }), /0xFF \(in progress\)/],
    ['a poll with no header', '01 00 00 00 01 83', /has 1 byte of data/],
    ['a wrong marker', lying({ 37: 0 }), /"SENSOR" at offset 32/],
    ['too many blocks', lying({ 43: 5 }), /block 5 of 5 should be at offset 123/],
    ['too few blocks', lying({ 43: 3 }), /goes on for 23 more bytes/],
    ['an unknown version', lying({ 44: 2 }), /version 2/],
    ['a wrong record size', lying({ 51: 6 }), /a record of format 0x10 has 8/],
    ['too many records', lying({ 52: 200 }), /"TEMP", at offset 40\) claims 200 records/],
  ] as const) {
    it(`is refused for ${what}`, () => {
      assert.throws(
        () => explainPollResponse(text),
        (error) => error instanceof FormatError && complaint.test(error.message),
      );
    });
  }
});

describe("fuzzing the OCC's parsers", () => {
  const settings = { seed: 18, numRuns: 1000 };
  const blocks = Object.entries(SENSOR_FORMATS).flatMap(([name, formats]) =>
    Object.entries(formats).map(([format, layout]) => {
      const fields = Object.entries<number>(layout).map(([field, size]) => [
        field,
        fc.bigInt(0n, 256n ** BigInt(size) - 1n),
      ]);
      const records = fc.array(fc.record(Object.fromEntries(fields)), { maxLength: 3 });
      return fc.tuple(fc.constant(name), fc.constant(Number(format)), records);
    }),
  ) as fc.Arbitrary<BlockContents>[];

  function isExplained(text: string) {
    try {
      const { summary, sensors, hwmon } = explainPollResponse(text);
      const shown = [summary, sensors, hwmonJson(hwmon)].flatMap(Object.values).join('');
      assert.doesNotMatch(shown, /undefined|NaN|[^ -~°]/);
      return true;
    } catch (error) {
      if (error instanceof FormatError) return false;
      throw error;
    }
  }

  it('reads back any records that the tables write', () => {
    fc.assert(
      fc.property(fc.array(fc.oneof(...blocks), { maxLength: 6 }), (written) => {
        const read = decodePoll(pollData(written)).blocks;
        assert.deepEqual(
          read.map(({ name, format, records }) => [
            name,
            format,
            records!.map((one) => one.fields),
          ]),
          written.map(([name, format, records]) => [
            name,
            format,
            records.map((one) => ({ ...one })),
          ]),
        );
        assert.ok(isExplained(hexOf(pollResponse(pollData(written)))));
      }),
      { ...settings, numRuns: 200 },
    );
  });

  it('explains a damaged response, or says what is wrong with it', () => {
    const whole = pollResponse(firstPoll({ generation: 'p10', faults: {} })).slice(0, -2);
    const outcomes = fc.sample(damaged(whole), settings).map(hexOf).map(isExplained);
    assert.deepEqual(new Set(outcomes), new Set([true, false]));
  });

  it('refuses a response that is cut anywhere before its checksum', () => {
    const whole = lying({});
    for (let end = 0; end < whole.length; end++) assert.ok(!isExplained(whole.slice(0, end)));
  });

  it('refuses any other text', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (text) => !isExplained(text)),
      settings,
    );
  });

  it('gives labels, or a line of the file, for any text', () => {
    const piece = fc.constantFrom('LABEL_', 'WARNHI_', 'temp1', '=', '"', ' ', '#', '5', '\n');
    fc.assert(
      fc.property(fc.string({ unit: piece }), (text) => {
        const result = parseSensorLabels(text);
        return 'line' in result ? text.split('\n')[result.line - 1]!.trim() !== '' : true;
      }),
      settings,
    );
  });
});
