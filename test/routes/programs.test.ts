import assert from 'node:assert/strict';
import { main, run } from '../support/programs';

const LIBRARY = '.include <seeprom>\n';
const PRINT_ID = 'print seeprom_id()';
const ID = ['29 CC 00 01 00'];

function outcome(text: string, options?: Parameters<typeof run>[1]) {
  const { output, codes, passed } = run(LIBRARY + text, options);
  return { output, codes, passed };
}

const CLEAN = { output: ID, codes: [], passed: true };
const failed = (code: string) => ({ output: [], codes: [code], passed: false });

describe('bugs that firmware shipped', () => {
  it('Linux 0b546bbe9474: a 20 MHz clock on the FSI side', () => {
    const withClock = (clock: string) => `.via fsi2spi\n${main(`write clock, ${clock}`, PRINT_ID)}`;
    const { diagnostics } = run(LIBRARY + withClock('0x0048000A00000000'));
    assert.deepEqual([...new Set(diagnostics.map(({ code }) => code))], ['clock-too-fast']);
    assert.match(diagnostics[0].message, /SCK runs at 20 MHz/);
    assert.deepEqual(outcome(withClock('0x0138000A00000000')), CLEAN);
  });

  for (const [via, away, back] of [
    ['fsi2spi', 'putcfam 0x2860, 0', 'putcfam 0x2CA0, 0x20000000'],
    ['scom', 'putcfam 0x2860, 0xF0000000', 'putcfam 0x2CE0, 0x20000000'],
  ] as const) {
    it(`Linux 9211a441e606: ${via} with the port mux on the other side`, () => {
      assert.deepEqual(outcome(main(away, PRINT_ID), { via }), failed('port-mux'));
      assert.deepEqual(outcome(main(away, back, PRINT_ID), { via }), CLEAN);
    });
  }
});

describe('a program', () => {
  it('may allow port-mux, and read its status bit', () => {
    const text = main(
      'putcfam 0x2CA0, 0x20000000',
      `${PRINT_ID}  ; allow port-mux`,
      'print read(status) >> (63 - 50) & 1',
    );
    assert.deepEqual(outcome(text), { ...CLEAN, output: ['00 00 00 00 00', '0x1'] });
  });

  it('ends in route-error when it addresses an engine out of reach', () => {
    const text = main('engine 4', 'print read(seq)');
    const { diagnostics, output } = run(text, { via: 'fsi2spi' });
    assert.deepEqual([diagnostics.map(({ code }) => code), output], [['route-error'], []]);
    assert.match(diagnostics[0].message, /0x80004000/);
    for (const via of ['fsi2pib', 'sbefifo'] as const) {
      assert.deepEqual(run(text, { via }).output, ['0x1134491000000000']);
    }
  });

  it('reads through the SBE on p10_secure, but ends in route-error when it writes', () => {
    const options = { via: 'sbefifo', target: 'p10_secure' } as const;
    const { output, codes, diagnostics } = run(
      main('print read(seq)', 'write seq, 0', 'print 1'),
      options,
    );
    assert.deepEqual([output, codes], [['0x1134491000000000'], ['route-error']]);
    assert.match(diagnostics[0].message, /0x00050023 \(denied by security/);
    assert.deepEqual(outcome(main(PRINT_ID), { ...options, via: 'fsi2spi' }), CLEAN);
  });

  it('runs a sequencer that it starts with putcfam', () => {
    const text = main(
      'engine 3',
      'load seeprom_ask(1, 5)',
      'engine 2',
      'putcfam 0x1000, 0x9F000000',
      'putcfam 0x1008, 0x800C0065',
      'putcfam 0x1008, 0x000C0068',
      'putcfam 0x1008, 0x000C0066',
      'print be(getcfam(0x1000), 1), be(getcfam(0x1004), 4)',
    );
    assert.deepEqual(outcome(text), { ...CLEAN, output: ['29 CC 00 01 00'] });
  });
});

describe('.inject', () => {
  for (const via of ['fsi2spi', 'fsi2pib', 'sbefifo'] as const) {
    const framesOf = (directive: string) => {
      const { output, codes, machine } = run(`${directive}\n${LIBRARY}${main(PRINT_ID)}`, { via });
      assert.deepEqual([output, codes], [ID, []]);
      return machine.state.system.fsi.fsiFrames;
    };

    for (const fault of ['crc', 'response_crc', 'busy']) {
      it(`${fault} costs one more frame each time it strikes, through ${via}`, () => {
        const plain = framesOf('');
        for (let frame = 1; frame <= 20; frame++) {
          assert.equal(framesOf(`.inject ${fault}, frame = ${frame}, count = 3`), plain + 3);
        }
      });

      it(`${fault} ends in route-error if it goes on, through ${via}`, () => {
        const text = `.inject ${fault}, frame = 5, count = 10000\n${main(PRINT_ID)}`;
        assert.deepEqual(outcome(text, { via }), failed('route-error'));
      });
    }
  }
});
