import assert from 'node:assert/strict';
import { addLogEntry } from '../../server/src/bmc/objects/eventLog';
import { fullPath } from '../../server/src/bmc/objects/tree';
import { parseSensorLabels, type SensorLabels } from '../../server/src/hardware/occLabels';
import { buildVpd } from '../../server/src/hardware/vpdBuilder';
import { Occ } from '../../server/src/simulator/processor/occ';
import { finish } from '../../server/src/simulator/steps';
import { BmcRig, CPU } from '../support/bmc';
import { pollData } from '../support/occ';

const VPD = 0x30000;
const CAP = 'control/host0/power_cap';
const CORE = 'sensors/temperature/p0_core0_temp';

const vpd = (PN: string) => buildVpd({ VINI: { PN, SN: 'S', CC: 'C', FN: 'F' } });
const sensorNames = (rig: BmcRig) =>
  Object.keys(rig.tree('sensors').enumerate(fullPath('sensors'))).map((path) =>
    path.split('/').at(-1),
  );

function measure({ system, bmc }: BmcRig, name: string, value: number) {
  const channel = bmc.occ.poll.channels.find((one) => one.name === name)!;
  new Occ(system.state.processor.occ, system).setReading(channel, BigInt(value));
  system.pass(1e9);
}

describe("the BMC's inventory", () => {
  it('has what the VPD held at the start, and then what it held at each power off', () => {
    const rig = new BmcRig().poke(2, VPD, vpd('NEW0001'));
    assert.deepEqual(rig.properties(CPU), {
      ...{ Present: true, Functional: true, FieldReplaceable: true, PartNumber: 'SIM0001' },
      ...{ SerialNumber: 'YLSIM0000001', Model: '5C00', SparePartNumber: 'SIM0002' },
    });
    assert.equal(rig.power('Off').get(CPU, 'PartNumber'), 'NEW0001');
    assert.equal(rig.get('inventory/system/chassis', 'Present'), true);
  });

  it('comes from the backup if the primary VPD is broken, which is logged', () => {
    const rig = new BmcRig()
      .flip(2, VPD + 0x11, 0xff)
      .poke(3, VPD, vpd('BACKUP1'))
      .power('Off');
    assert.deepEqual([rig.get(CPU, 'PartNumber'), rig.get(CPU, 'Functional')], ['BACKUP1', true]);
    assert.match(`${rig.get('logging/entry/1', 'AdditionalData')}`, /^ENGINE_2=At 0x30011: .*VHDR/);
  });

  it('is empty if both are broken, and the processor is called out until gard is reset', () => {
    const rig = new BmcRig()
      .flip(2, VPD + 0xb, 1)
      .flip(3, VPD + 0xb, 1)
      .power('Off');
    assert.deepEqual(
      [rig.log, rig.get(CPU, 'PartNumber'), rig.get(CPU, 'Functional')],
      [['InvalidVPD'], '', false],
    );
    assert.equal(rig.call('/org/open_power/control/gard', 'Reset').get(CPU, 'Functional'), true);
  });

  it('calls the processor out once for VPD that has been erased', () => {
    const erased = Array(1000).fill(0xff);
    const rig = new BmcRig().poke(2, VPD, erased).poke(3, VPD, erased).power('Off').power('Off');
    assert.deepEqual([rig.log, rig.get(CPU, 'Functional')], [['InvalidVPD'], false]);
  });

  it('logs a primary VPD that is erased while the backup serves', () => {
    const rig = new BmcRig().poke(2, VPD, Array(1000).fill(0xff)).power('Off');
    assert.deepEqual([rig.log, rig.get('logging/entry/1', 'associations')], [['InvalidVPD'], []]);
  });
});

describe("the BMC's sensors", () => {
  for (const generation of ['p8', 'p9', 'p10'] as const) {
    it(`have default names on ${generation}, and exist only while the host runs`, () => {
      const rig = new BmcRig({ occ: { generation } });
      const names = [
        'p0_core0_temp',
        'p0_core1_temp',
        'dimm0_temp',
        'p0_vdd_temp',
        'p0_power',
        'total_power',
      ];
      assert.deepEqual(sensorNames(rig), names);
      assert.deepEqual(sensorNames(rig.power('Off')), []);
      assert.deepEqual(sensorNames(rig.power('On')), names);
      const { Value, Scale, Unit } = rig.properties('sensors/power/p0_power');
      assert.deepEqual(
        [Value, Scale, Unit],
        [260e6, -6, 'xyz.openbmc_project.Sensor.Value.Unit.Watts'],
      );
    });
  }

  it('raise their alarms at their thresholds', () => {
    const rig = new BmcRig();
    const alarms = [45, 78, 85, 5].map((degrees) => {
      measure(rig, 'temp1', degrees);
      return Object.entries(rig.properties(CORE)).flatMap(([name, value]) =>
        /Alarm/.test(name) && value ? [name] : [],
      );
    });
    assert.deepEqual(alarms, [
      [],
      ['WarningAlarmHigh'],
      ['WarningAlarmHigh', 'CriticalAlarmHigh'],
      ['WarningAlarmLow'],
    ]);
  });

  it("take the names of a machine's own file", () => {
    const labels = parseSensorLabels('LABEL_temp2 = "outlet"') as SensorLabels;
    const rig = new BmcRig({ occ: { labels } });
    assert.deepEqual(
      [sensorNames(rig), rig.get('sensors/temperature/outlet', 'Value')],
      [['outlet'], 47000],
    );
  });

  it("go by their channels' names if a captured response brings them", () => {
    const temperatures = [17, 20].map((id) => ({ id, degrees: id + 10 }));
    const rig = new BmcRig({ occ: { poll: pollData([['TEMP', 2, temperatures]]) } });
    assert.deepEqual(
      [sensorNames(rig), rig.get('sensors/temperature/temp2', 'Value')],
      [['temp1', 'temp2'], 30000],
    );
  });

  it('stop being functional when polls fail, and the fourth failure is logged', () => {
    const rig = new BmcRig({ occ: { faults: { occ_checksum: 12 } } });
    const seen = Array.from(
      { length: 5 },
      () => (rig.system.pass(1e9), `${rig.get(CORE, 'Functional')} ${rig.log}`),
    );
    assert.deepEqual(seen, ['false ', 'false ', 'false ', 'false ReadFailure', 'true ReadFailure']);
  });
});

describe("the BMC's power cap", () => {
  const inForce = (rig: BmcRig) => (rig.system.pass(1e9), rig.hwmon('power2_cap_user'));

  it('reaches the OCC once it is enabled, and again after each boot', () => {
    const rig = new BmcRig().set(CAP, 'PowerCap', 500);
    assert.equal(inForce(rig), '0');
    assert.equal(inForce(rig.set(CAP, 'PowerCapEnable', true)), '500000000');
    assert.equal(inForce(rig.power('Reboot')), '500000000');
    assert.equal(inForce(rig.set(CAP, 'PowerCapEnable', 0)), '0');
    assert.deepEqual(rig.properties(CAP), { PowerCap: 500, PowerCapEnable: false });
  });

  it('shows a cap that was set through hwmon', () => {
    const rig = new BmcRig();
    finish(rig.bmc.occ.write('power2_cap_user', 700_000_000n));
    assert.deepEqual(rig.properties(CAP), { PowerCap: 700, PowerCapEnable: true });
  });

  it("refuses a cap outside the OCC's limits, whether the host runs or not", () => {
    for (const rig of [new BmcRig(), new BmcRig().power('Off')]) {
      rig.set(CAP, 'PowerCapEnable', true).set(CAP, 'PowerCap', 400);
      assert.throws(() => rig.set(CAP, 'PowerCap', 399), {
        kind: 'bad value',
        message: /400 to 2000 W/,
      });
      assert.equal(rig.get(CAP, 'PowerCap'), 400);
    }
  });
});

describe("the BMC's event log", () => {
  function withEntries(count: number) {
    const rig = new BmcRig();
    const event = { message: 'M', severity: 'Error', details: {}, callout: '/part' } as const;
    for (let i = 0; i < count; i++) addLogEntry(rig.bmc.state.log, event, 0);
    return rig;
  }
  const ids = (rig: BmcRig) => rig.bmc.state.log.entries.map(({ id }) => id);

  it('keeps the latest 200 entries', () => {
    const kept = ids(withEntries(250));
    assert.deepEqual([kept.length, kept[0], kept.at(-1)], [200, 51, 250]);
  });

  it('lights the fault LED while an entry with a callout is unresolved', () => {
    const rig = withEntries(2).set('logging/entry/1', 'Resolved', true);
    assert.equal(rig.get('led/physical/fault', 'State'), 'On');
    assert.equal(rig.call('logging/entry/2', 'Delete').get('led/physical/fault', 'State'), 'Off');
    assert.deepEqual(ids(rig), [1]);
    assert.deepEqual(ids(rig.call('logging', 'DeleteAll')), []);
  });
});

describe("the BMC's objects", () => {
  it('power the chassis apart from the host', () => {
    const rig = new BmcRig();
    const after = (word: string) => {
      rig.set(
        'state/chassis0',
        'RequestedPowerTransition',
        `xyz.openbmc_project.State.Chassis.Transition.${word}`,
      );
      return [rig.get('state/chassis0', 'CurrentPowerState'), rig.host];
    };
    assert.deepEqual(['On', 'Off', 'On'].map(after), [
      ['On', 'Running'],
      ['Off', 'Off'],
      ['On', 'Off'],
    ]);
  });

  it('say what there is in place of what was asked for', () => {
    const rig = new BmcRig();
    assert.throws(() => rig.get('state/host1', 'X'), /state has host0, chassis0 and bmc0/);
    assert.throws(() => rig.get(`state${'/a'.repeat(100_000)}`, 'X'), /state has host0/);
    assert.throws(() => rig.get('state/bmc0', 'constructor'), /It has CurrentBMCState/);
    assert.throws(
      () => rig.set('state/host0', 'CurrentHostState', ''),
      /Only RequestedHostTransition/,
    );
    assert.throws(
      () => rig.set('state/host0', 'RequestedHostTransition', 'On'),
      /followed by On, Off or Reboot/,
    );
  });
});
