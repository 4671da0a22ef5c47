import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inProject } from '../../scripts/lib/paths';
import { ROUTES, type RouteName } from '../../server/src/hardware/board';
import { duration } from '../../server/src/hardware/notation';
import { run } from '../support/programs';

const ALL_ROUTES = Object.keys(ROUTES) as RouteName[];
const SEEPROM_EXAMPLES = [
  'read_id',
  'read_block',
  'write_page',
  'library',
  'ecc',
  'protection',
  'security_register',
  'firmware_tour',
];

function runExample(name: string, via: RouteName) {
  const text = readFileSync(inProject('examples', `${name}.spiseq`), 'utf8');
  const { output, codes, machine } = run(text, { via, target: 'p10' });
  const { accesses, system } = machine.state;
  return { output, codes, accesses, clocks: system.fsi.fsiClocks, timeNs: system.timeNs };
}

describe('the SEEPROM examples over the four routes', () => {
  for (const name of SEEPROM_EXAMPLES) {
    it(`${name} prints the same, at the clocks that each route takes for an access`, () => {
      const [scom, fsi2spi, fsi2pib, sbefifo] = ALL_ROUTES.map((via) => runExample(name, via));
      assert.notDeepEqual(scom.output, []);
      for (const { output, codes } of [scom, fsi2spi, fsi2pib, sbefifo]) {
        assert.deepEqual([output, codes], [scom.output, []]);
      }
      assert.equal(scom.clocks, 0);
      // The first frame has a whole address: 106 clocks in place of 94.
      for (const { clocks, accesses } of [fsi2spi, fsi2pib])
        assert.equal(clocks, 376 * accesses + 12);
      assert.equal(sbefifo.clocks, 1558 * sbefifo.accesses);
    });
  }

  it('take the time of their accesses, and of their bytes on the SPI wires', () => {
    const wireNs = (unitClockMHz: number) => (20 * 8 * 2 * 0x35 * 1000) / unitClockMHz;
    const predicted = [
      13 * 100 + wireNs(533.25),
      13 * 3760 + 120 + wireNs(200),
      13 * 3760 + 120 + wireNs(533.25),
      13 * 15_580 + wireNs(533.25),
    ];
    const times = ALL_ROUTES.map((via) => runExample('read_block', via).timeNs);
    assert.deepEqual(times.map(Math.round), predicted.map(Math.round));
  });

  it('have the figures that docs/routes.md shows', () => {
    const lines = readFileSync(inProject('docs', 'routes.md'), 'utf8').split('\n');
    const rows = lines
      .filter((line) => /^\| `\w+` +\| `\w+` /.test(line))
      .map((line) => line.replace(/[`| ]+/g, ' ').trim());
    const measured = ['read_block', 'write_page'].flatMap((name) =>
      ALL_ROUTES.map((via) => {
        const { accesses, clocks, timeNs } = runExample(name, via);
        return `${name} ${via} ${accesses} ${clocks} ${duration(timeNs)}`;
      }),
    );
    assert.deepEqual(rows, measured);
  });
});
