import type { DebugProtocol } from '@vscode/debugprotocol';
import assert from 'node:assert/strict';
import { main } from '../support/programs';
import { atEntry, atLine, type Debugging, describeDebugging } from './debugging';

const RAW = main(
  'write clock, read(clock) | 1 << 33',
  'write seq, 0x1131411000000000',
  'send 5',
  'print recv(1)',
  'send 5',
  'print recv(1)',
);

async function around(session: Debugging, memoryReference: string | undefined) {
  const args = { memoryReference, instructionOffset: -50, instructionCount: 100 };
  return (await session.ask('disassemble', args))
    .instructions as DebugProtocol.DisassembledInstruction[];
}

describeDebugging('disassembly', () => {
  it('gives exactly the rows asked for, in order, around the first opcode and the last', async () => {
    const text = `.device stub\nsequence full\nselect 1\n${'shift_n1 8\n'.repeat(6)}deselect\nend\n${main('load full', 'repeat 6', 'send be(0, 8)', 'end')}`;
    for (const [line, index] of [
      ['select 1', 0],
      ['deselect', 7],
    ] as const) {
      const session = await atLine(line, text);
      const [{ instructionPointerReference: pc }] = await session.stack();
      const rows = await around(session, pc);
      const real = rows.filter(({ presentationHint }) => presentationHint !== 'invalid');
      assert.equal(rows.length, 100);
      assert.deepEqual(real, rows.slice(50 - index, 58 - index));
      assert.deepEqual(
        real.map(({ address }) => Number(address) - Number(pc) + index),
        [0, 1, 2, 3, 4, 5, 6, 7],
      );
      assert.deepEqual([rows[50].instruction, rows[50].line], [line, session.lineOf(line)]);
    }
  });

  it('means the loaded sequence by address 0', async () => {
    const rows = await around(await atLine('pace'), '0x0');
    assert.deepEqual([rows[51].address, rows[51].instructionBytes], ['0x0001', '34']);
  });

  it('stops at a breakpoint on a row', async () => {
    const session = await atLine('send READ');
    const [{ instructionPointerReference: instructionReference }] = await session.stack();
    const breakpoints = [
      { instructionReference, offset: 3 },
      { instructionReference, offset: 8 },
    ];
    const set = (await session.ask('setInstructionBreakpoints', { breakpoints })).breakpoints;
    assert.deepEqual([set[0].verified, set[1].verified], [true, false]);
    assert.equal((await session.go('continue')).reason, 'instruction breakpoint');
    assert.equal(await session.where(), 'read_block[3]');
  });

  it('generates a source for a raw sequence, which takes breakpoints', async () => {
    const session = await atEntry(RAW);
    await session.walk('next', 'next', 'stepIn', 'stepIn');
    const [{ name, source, line }] = await session.stack();
    const { content } = await session.ask('source', { sourceReference: source!.sourceReference });
    assert.deepEqual([name, content.split('\n')[line - 1]], ['seq[1]', '    shift_n1 1']);
    await session.ask('setBreakpoints', { source, breakpoints: [{ line: line + 2 }] });
    assert.deepEqual(await session.walk('continue', 'continue', 'continue'), [
      'seq[3]',
      'seq[3]',
      undefined,
    ]);
  });
});
