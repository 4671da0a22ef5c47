import assert from 'node:assert/strict';
import { main } from '../support/programs';
import { atEntry, atLine, Debugging, describeDebugging, READ_BLOCK } from './debugging';

/** The value of `expression` at each stop, until the run ends. */
async function valuesAtStops(session: Debugging, expression: string) {
  const values = [];
  while (await session.go('continue')) values.push(Number(await session.value(expression)));
  return values;
}

describeDebugging('breakpoints', () => {
  describe('on lines', () => {
    it('slides from a blank line and a comment to one statement, and stops there once', async () => {
      const session = await atEntry();
      const line = session.lineOf('print data');
      const set = await session.breakAt(line - 1, line - 2, line);
      assert.deepEqual(
        set.map((one) => [one.verified, one.line]),
        new Array(3).fill([true, line]),
      );
      assert.deepEqual(
        (await session.go('continue')).hitBreakpointIds,
        set.map(({ id }) => id),
      );
      assert.equal(await session.go('continue'), undefined);
    });

    it('is cleared by an empty list', async () => {
      const session = await atEntry();
      await session.breakAt('a comment', 'let square');
      assert.deepEqual(await session.breakAt(), []);
      assert.equal(await session.go('continue'), undefined);
    });

    it('moves into the block that a header, a directive, a label or its comment belongs to', async () => {
      const session = await atEntry();
      const set = await session.breakAt('sequence read_block', '.count1', 'next:', 'Reads 16');
      const lines = ['select 1', 'select 1', 'shift_n2', 'load read_block'].map((text) =>
        session.lineOf(text),
      );
      assert.deepEqual(
        set.map(({ line }) => line),
        lines,
      );
    });

    it('is unverified, with a reason, where nothing runs', async () => {
      const session = await atEntry(READ_BLOCK, { files: { 'other.spiseq': main('print 1') } });
      for (const one of await session.breakAt('.equ', 1000)) {
        assert.deepEqual([one.verified, /Nothing runs here/.test(one.message!)], [false, true]);
      }
      const source = { path: `${session.folder}/other.spiseq` };
      const { breakpoints } = await session.ask('setBreakpoints', { source, lines: [2] });
      assert.match(breakpoints[0].message, /not a part of the program/);
    });

    it('stops on the very first statement', async () => {
      assert.match(await (await atLine('poke')).where(), /^poke/);
    });

    it('stops on an opcode once a pass, though it stalls and is tried again', async () => {
      const session = await atEntry();
      await session.breakAt('shift_n2');
      const passes = [];
      while (await session.go('continue'))
        passes.push((await session.variables('Sequencer'))['loop 1']);
      assert.deepEqual(passes, ['0 (ends at 1)', '1 (ends at 1)']);
    });

    it('binds in an included file', async () => {
      const files = { 'lib/part.spiseq': 'routine part\n  print 1\nend\n' };
      const session = await atEntry(`.include "lib/part.spiseq"\n${main('part()')}`, { files });
      const source = { path: `${session.folder}/lib/part.spiseq` };
      await session.ask('setBreakpoints', { source, breakpoints: [{ line: 2 }] });
      await session.go('continue');
      const [top] = await session.stack();
      assert.deepEqual([top.name, top.line, top.column], ['part', 2, 3]);
    });

    it('counts lines alike with any line ends and a BOM', async () => {
      for (const text of [
        READ_BLOCK.replaceAll('\n', '\r\n'),
        `\uFEFF${READ_BLOCK.replace('\n', '\r')}`,
      ]) {
        assert.equal(await (await atLine('print data', text)).where(), 'print data');
      }
    });
  });

  describe('by name', () => {
    it('takes an index, a sequence with an index or a label, and a routine', async () => {
      for (const [name, place] of [
        ['3', 'read_block[3]'],
        ['read_block:4', 'read_block[4]'],
        ['read_block[1]', 'read_block[1]'],
        ['read_block:next', 'read_block[2]'],
        ['read_block', 'read_block[0]'],
        ['fetch', 'load read_block(2)'],
      ]) {
        const session = await atEntry();
        await session.breakOn(name);
        assert.equal((await session.go('continue')).reason, 'function breakpoint');
        assert.equal(await session.where(), place);
      }
    });

    it('tells sequences apart', async () => {
      const session = await atEntry(`${READ_BLOCK}sequence other\nselect 1\ndeselect\nend\n`);
      assert.equal((await session.breakOn('other:1'))[0].verified, true);
      assert.equal(await session.go('continue'), undefined);
    });

    it('stops once for a routine that starts with a loop', async () => {
      const session = await atEntry(
        `routine f(n)\nwhile n\nlet n = n - 1\nend\nend\n${main('f(3)')}`,
      );
      await session.breakOn('f');
      assert.deepEqual(await valuesAtStops(session, 'n'), [3]);
    });

    it('says what is wrong with a name', async () => {
      const set = await (await atEntry()).breakOn('8', 'fetc', 'READ', 'read_block:x');
      assert.deepEqual(
        set.map(({ message }) => message),
        [
          'An opcode index is 0 to 7, or a label, not `8`.',
          'No routine or sequence is named `fetc`. Did you mean `fetch`?',
          '`READ` is a constant, and has no opcodes to stop at.',
          'An opcode index is 0 to 7, or a label, not `x`.',
        ],
      );
    });
  });

  describe('conditions, hit counts and log points', () => {
    const cases: [Record<string, string>, number[]][] = [
      [{ condition: 'i % 2 == 1' }, [1, 3]],
      [{ condition: 'peek(0x100 + i, 1) == "t"' }, [3]],
      [{ hitCondition: '3' }, [2]],
      [{ hitCondition: '>= 4' }, [3, 4]],
      [{ hitCondition: '% 2' }, [1, 3]],
      [{ condition: 'i > 1', hitCondition: '2' }, [3]],
    ];
    for (const [rules, expected] of cases) {
      it(`stops for ${JSON.stringify(rules)}`, async () => {
        const session = await atEntry();
        await session.breakAt({ at: 'let square', ...rules });
        assert.deepEqual(await valuesAtStops(session, 'i'), expected);
      });
    }

    it('keeps a hit count when another breakpoint is added', async () => {
      const session = await atEntry();
      const counted = { at: 'let square', hitCondition: '% 2' };
      await session.breakAt(counted);
      await session.walk('continue', 'next', 'next');
      await session.breakAt('poke', counted);
      assert.deepEqual(await valuesAtStops(session, 'i'), [3]);
    });

    it("sees the sequence's names, the host's and the registers on an opcode", async () => {
      const session = await atEntry();
      const condition = 'words == 2 && next == 2 && address == 0x100 && rdr == int("bytes...")';
      await session.breakAt({ at: 'bne_inc1', condition });
      await session.go('continue');
      assert.equal((await session.variables('Sequencer'))['loop 1'], '1 (ends at 1)');
    });

    it('logs, and does not stop', async () => {
      const session = await atEntry();
      await session.breakAt({ at: 'let square', condition: 'i < 2', logMessage: 'i={i} {j} {' });
      assert.equal(await session.go('continue'), undefined);
      const [first, second] = session.printed('console');
      assert.match(first, /^i=0x0 <Nothing is named `j`.*> \{$/);
      assert.match(second, /^i=0x1 /);
    });

    it('refuses what does not parse, and stops for a condition that fails', async () => {
      const session = await atEntry();
      const set = await session.breakAt(
        { at: 'let data', condition: 'i = 1' },
        { at: 'print data', hitCondition: '% 0' },
        { at: 'let square', condition: '1 / i' },
      );
      assert.match(set[0].message!, /Write `==`/);
      assert.match(set[1].message!, /not a hit count/);
      assert.deepEqual(await session.walk('continue'), ['let square = i * i']);
      assert.match(session.printed('stderr')[0], /^The condition `1 \/ i` fails: /);
    });
  });

  describe('on data', () => {
    async function watch(session: Debugging, what: object, accessType = 'write', rules = {}) {
      const { dataId } = await session.ask('dataBreakpointInfo', what);
      const breakpoints = [{ dataId, accessType, ...rules }];
      const [set] = (await session.ask('setDataBreakpoints', { breakpoints })).breakpoints;
      assert.equal(set.verified, true);
    }

    it('stops after a variable is set', async () => {
      const session = await atLine('let square');
      const what = { variablesReference: await session.reference('Locals'), name: 'i' };
      await watch(session, what, 'write', { condition: 'i != 2' });
      assert.deepEqual(await valuesAtStops(session, 'i'), [1, 3, 4]);
    });

    it('stops when the host writes or reads a register, or the controller changes it', async () => {
      for (const [name, access, description, place] of [
        ['seq', 'write', 'seq set to 0x113448E210000000', 'load read_block(2)'],
        ['rdr', 'write', 'rdr set to 0x5369787465656E20 by read_block[2]', 'read_block[3]'],
        ['rdr', 'read', 'rdr read', 'read_block[2]'],
      ]) {
        const session = await atEntry();
        await watch(session, { name }, access);
        const stop = await session.go('continue');
        assert.deepEqual([stop.reason, stop.description], ['data breakpoint', description]);
        assert.equal(await session.where(), place);
      }
    });

    it('stops when one field changes', async () => {
      const session = await atEntry();
      const variablesReference = await session.reference('Registers', 'status');
      await watch(session, { variablesReference, name: 'RDR full' });
      assert.deepEqual(await valuesAtStops(session, 'status >> 63'), [1, 0, 1, 0]);
    });

    it('stops for a byte range only if it overlaps, and only for its access', async () => {
      for (const [name, bytes, access, expected] of [
        ['0x10F', 4, 'read', 'SEEPROM 0x00010F read by read_block[2]'],
        ['seeprom:2 + 0xFF', 2, 'write', 'SEEPROM 0x000100 written'],
        ['0x110', 4, 'readWrite', undefined],
        ['0xFC', 4, 'readWrite', undefined],
        ['seeprom:1 + 0x100', 4, 'readWrite', undefined],
      ] as const) {
        const session = await atEntry();
        await watch(session, { name, bytes, asAddress: true }, access);
        assert.equal((await session.go('continue'))?.description, expected);
      }
    });

    it('says why something cannot be watched', async () => {
      const session = await atEntry();
      const info = await session.ask('dataBreakpointInfo', {
        name: '0x7FFFF',
        bytes: 2,
        asAddress: true,
      });
      assert.deepEqual(info, {
        dataId: null,
        description: "The SEEPROM's last address is 0x7FFFF.",
      });
      const { breakpoints } = await session.ask('setDataBreakpoints', {
        breakpoints: [{ dataId: '?' }],
      });
      assert.equal(breakpoints[0].verified, false);
    });

    it("takes the panel's watch as the name of a function breakpoint", async () => {
      const session = new Debugging(READ_BLOCK);
      await session.prepare();
      await session.breakOn('read seeprom:2 0x100..0x103');
      assert.equal((await session.go('configurationDone')).reason, 'data breakpoint');
    });

    it("takes the panel's watches before the launch, and keeps them over a restart", async () => {
      const session = new Debugging(READ_BLOCK);
      await session.breakOn('read seeprom:2 0x100');
      await session.prepare();
      assert.equal((await session.go('configurationDone')).reason, 'data breakpoint');
      assert.equal((await session.go('restart')).reason, 'data breakpoint');
      await session.breakOn();
      assert.equal(await session.go('restart'), undefined);
    });
  });
});
