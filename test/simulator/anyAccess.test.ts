// Seeded properties: whatever the host does, the board neither throws nor hangs.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ROUTES, type RouteName } from '../../server/src/hardware/board';
import { FSI_FAULTS, type FsiFault } from '../../server/src/hardware/fsi';
import { Offset, SequencerState, ShifterState } from '../../server/src/hardware/registers';
import { SEEPROM_COMMANDS } from '../../server/src/hardware/seeprom';
import { TARGETS, type TargetName } from '../../server/src/hardware/targets';
import { wordFromBytes, type Word } from '../../server/src/hardware/word';
import { copyState } from '../../server/src/runtime/state';
import { Rig } from './rig';

const wordOf = (byte: fc.Arbitrary<number>) =>
  fc.array(byte, { minLength: 8, maxLength: 8 }).map((list) => wordFromBytes(list));
const anyByte = fc.noBias(fc.nat(255));
const opcode = fc.oneof(
  anyByte,
  fc.constantFrom(0x10, 0x11, 0x30, 0x31, 0x34, 0x38, 0x40, 0x41, 0x49, 0x62, 0xe1, 0xf2),
);
const command = fc.constantFrom(...Object.values(SEEPROM_COMMANDS).map(({ byte }) => byte));

type Action =
  { engine: number; offset: number; value?: Word } | { address: number; data: number | undefined };

const engine = fc.constantFrom(2, 2, 2, 2, 4, 5);
const access = (offset: fc.Arbitrary<number>, value: fc.Arbitrary<Word | undefined>) =>
  fc.record({ engine, offset, value });
const registerAction: fc.Arbitrary<Action> = fc.oneof(
  access(fc.nat(0x1f), fc.option(wordOf(anyByte), { nil: undefined })),
  access(fc.nat(Offset.status), wordOf(anyByte)),
  access(
    fc.constant(Offset.seq),
    wordOf(opcode).map(({ hi, lo }) => ({ hi: (hi & 0xffffff) | 0x11000000, lo })),
  ),
  { arbitrary: access(fc.constant(Offset.tdr), wordOf(fc.oneof(command, anyByte))), weight: 3 },
  { arbitrary: access(fc.constant(Offset.rdr), fc.constant(undefined)), weight: 2 },
);
const cfamAction: fc.Arbitrary<Action> = fc.record({
  address: fc.oneof(
    fc.nat(0x900000),
    fc.nat(0xe80).map((word) => 4 * word),
    fc.constantFrom(0x1008, 0x1c08, 0x2824, 0x2860, 0x2400, 0x2404, 0x2408, 0x240c, 0x2440, 0x2454),
  ),
  data: fc.oneof(
    fc.constantFrom(undefined, 0, 0xa201, 0xa203, 0x800c0045, 0x70046),
    fc.nat(2 ** 32 - 1),
  ),
});
const actions = (...kinds: fc.Arbitrary<Action>[]) =>
  fc.array(fc.oneof(...kinds), { minLength: 20, maxLength: 60 });

const keysOf = <T extends string>(table: Record<T, unknown>) =>
  fc.constantFrom(...(Object.keys(table) as T[]));
const target = keysOf<TargetName>(TARGETS);
const faults = (most: number) =>
  fc.array(
    fc.record({
      kind: keysOf<FsiFault['kind']>(FSI_FAULTS),
      frame: fc.nat(200),
      count: fc.nat(most),
    }),
    { maxLength: 3 },
  );
const options = fc.record({ target, via: keysOf<RouteName>(ROUTES), faults: faults(250) });

function perform(rig: Rig, list: Action[]) {
  return list.map((action) => {
    let result;
    if ('address' in action) {
      if (action.data === undefined) result = rig.getCfam(action.address);
      else rig.putCfam(action.address, action.data);
    } else if (action.value) rig.link.write(action.engine, action.offset, action.value);
    else result = rig.link.read(action.engine, action.offset);
    rig.settle();
    return result;
  });
}

function quietRig(setup: ConstructorParameters<typeof Rig>[0]) {
  const rig = new Rig(setup);
  rig.board.listener = {};
  return rig;
}

describe('any accesses in any order', () => {
  it('leave each controller in a state that the host may see', () => {
    const property = fc.property(target, actions(registerAction), (name, list) => {
      const rig = quietRig({ target: name });
      const { board } = rig;
      perform(rig, list);
      for (const { state } of board.controllers) {
        assert.ok([0, SequencerState.idle, SequencerState.execute].includes(state.sequencer));
        assert.ok([0, ...Object.values(ShifterState)].includes(state.shifter));
        assert.ok(state.index >= 0 && state.index < 8);
      }
      assert.ok(Number.isFinite(board.state.timeNs));
    });
    fc.assert(property, { seed: 3, numRuns: 400 });
  });

  it('go on from a copy of the state as they do from the original, on any route', () => {
    const mixed = actions(registerAction, cfamAction);
    const property = fc.property(options, mixed, mixed, (setup, first, second) => {
      const rig = quietRig(setup);
      perform(rig, first);
      const restored = quietRig({ ...setup, state: copyState(rig.board.state) });
      assert.deepEqual(perform(restored, second), perform(rig, second));
      assert.deepEqual(restored.board.state, rig.board.state);
    });
    fc.assert(property, { seed: 4, numRuns: 150 });
  });

  it('read the same on every route, even through BUSY and bad CRCs', () => {
    const onEngine2 = registerAction.map((action) => ({ ...action, engine: 2 }));
    const oneFault = faults(9).map((list) => list.slice(0, 1));
    const property = fc.property(actions(onEngine2), oneFault, (list, faults) => {
      const [direct, ...others] = (Object.keys(ROUTES) as RouteName[]).map((via) => {
        // With no time, no route can outwait a write cycle that another meets.
        const rig = quietRig({ target: 'qemu', via, faults });
        return perform(rig, list);
      });
      for (const reads of others) assert.deepEqual(reads, direct);
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
  });
});
