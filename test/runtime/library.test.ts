import assert from 'node:assert/strict';
import fc from 'fast-check';
import { hexBytes } from '../../server/src/hardware/notation';
import { LIMITS } from '../../server/src/language/limits';
import { check } from '../support/fixture';
import { codesOf, main, programOf, run } from '../support/programs';

function withLibrary(lines: string[], options = {}) {
  const result = run(`.include <seeprom>\n${main(...lines)}`, { target: 'p10_secure', ...options });
  assert.deepEqual(
    result.diagnostics.map(({ message }) => message),
    [],
  );
  return result;
}

describe('the library <seeprom>', () => {
  const WINDOW = 1024;
  const writes = fc.array(
    fc.record({ at: fc.nat(WINDOW - 300), data: fc.uint8Array({ maxLength: 300, size: 'max' }) }),
    { minLength: 1, maxLength: 4 },
  );
  const reads = fc.array(fc.record({ at: fc.nat(WINDOW - 600), length: fc.nat(600) }), {
    minLength: 1,
    maxLength: 3,
  });

  it('is clean on every target, and names all that it defines seeprom_', () => {
    for (const target of ['p10', 'p10_secure', 'qemu'] as const) {
      const { diagnostics, names } = programOf('.include <seeprom>', { target });
      assert.deepEqual(diagnostics, []);
      assert.deepEqual(
        [...names.libraryGlobals.keys()].filter((name) => !name.startsWith('seeprom_')),
        [],
      );
    }
  });

  it('writes and reads like a plain array, up to the last byte', () => {
    fc.assert(
      fc.property(fc.constantFrom(0, 0x80000 - WINDOW), writes, reads, (base, written, read) => {
        const model = new Uint8Array(WINDOW).fill(0xff);
        for (const { at, data } of written) model.set(data, at);
        const { output } = withLibrary([
          ...written.map(({ at, data }) => `seeprom_write(${base + at}, x"${hexBytes(data)}")`),
          ...read.map(({ at, length }) => `print seeprom_read(${base + at}, ${length})`),
          `print seeprom_read(${base}, ${WINDOW})`,
          `print peek(${base}, ${WINDOW})`,
        ]);
        const parts = read.map(({ at, length }) => hexBytes(model.subarray(at, at + length)));
        assert.deepEqual(output, [...parts, hexBytes(model), hexBytes(model)]);
      }),
      { seed: 2, numRuns: 40 },
    );
  });

  it('does the same under ECC, where a word may be written in part', () => {
    fc.assert(
      fc.property(writes, (written) => {
        const model = new Uint8Array(WINDOW).fill(0xff);
        for (const { at, data } of written) model.set(data, at);
        const { output } = withLibrary([
          ...written.map(({ at, data }) => `seeprom_write_ecc(${at}, x"${hexBytes(data)}")`),
          ...written.map(({ at, data }) => `print seeprom_read_ecc(${at}, ${data.length})`),
        ]);
        assert.deepEqual(
          output,
          written.map(({ at, data }) => hexBytes(model.subarray(at, at + data.length))),
        );
      }),
      { seed: 3, numRuns: 40 },
    );
  });

  it('writes and reads the whole chip far below the step limit', () => {
    const image = Uint8Array.from({ length: 0x80000 }, (_, i) => (7 * i + 13 * (i >> 8)) & 0xff);
    const { machine } = withLibrary(
      [
        'seeprom_write(0, file("image"))',
        'expect seeprom_read(0, seeprom_size) == file("image")',
        'expect peek(0, seeprom_size) == file("image")',
      ],
      { files: { image } },
    );
    assert.ok(machine.state.cost < LIMITS.steps / 8, `It took ${machine.state.cost} steps.`);
  });

  it('reaches the last word under ECC', () => {
    withLibrary([
      'seeprom_write_ecc(seeprom_ecc_size - 3, "end")',
      'expect seeprom_read_ecc(seeprom_ecc_size - 3, 3) == "end"',
    ]);
  });

  it('waits for a write cycle that the program began by itself', () => {
    const { output } = withLibrary([
      'seeprom_command(6)',
      'seeprom_command([2, be(0, 3), 0x42])',
      'print seeprom_status(), seeprom_read(0, 1), seeprom_status(), seeprom_id()',
    ]);
    assert.deepEqual(output, ['0x301 42 0x0 29 CC 00 01 00']);
  });

  it('changes the protection level and nothing else', () => {
    const { output } = withLibrary([
      'seeprom_write_status(seeprom_wpen | seeprom_wpm)',
      'seeprom_protect(2)',
      'print seeprom_status()',
    ]);
    assert.deepEqual(output, ['0x8880']);
  });

  it('sets a partition that then protects', () => {
    check(`
      .include <seeprom>
      routine main
          seeprom_set_partition(0, 0x1FFF, 1)
          seeprom_write_status(seeprom_wpm)
          seeprom_write(0x1FFF, "ab")
      ;   ^^^^^^^^^^^^^^^^^^^^^^^^^^^ write-protected: partition 0 protects 0x0-0x1FFF
          expect peek(0x1FFF, 2) == [0xFF, "b"]
      end`);
  });

  it('refuses what does not fit, on the user’s line', () => {
    check(`
      .include <seeprom>
      test "past the end"
          seeprom_write(0x7FFFF, "ab")
      ;   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ expect-failed: past the end
      end
      test "round the end"
          seeprom_read(~0, 2)
      ;   ^^^^^^^^^^^^^^^^^^^ expect-failed: past the end
      end
      test "text for an address"
          seeprom_read("0", 2)
      ;   ^^^^^^^^^^^^^^^^^^^^ wrong-type
      end`);
  });

  it('gives up on a device that stays busy', () => {
    const text = `.include <seeprom>\n.device stub\n${main('repeat 99', 'reply x"FFFFFF"', 'end', 'seeprom_wait()')}`;
    assert.deepEqual(codesOf(run(text).diagnostics), ['expect-failed']);
  });
});
