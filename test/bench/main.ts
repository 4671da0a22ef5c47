// `npm run bench`: measures the built product, beside real QEMU if there is one.
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import { script } from '../../scripts/lib/script';
import { bootRows } from './boot';
import { boundsRows } from './bounds';
import { debuggerRows } from './debugger';
import { driveRows } from './drive';
import { editingRows } from './editing';
import { replayRows } from './replay';
import { HEADING, line } from './report';
import { scalingRows } from './scaling';
import { QEMU, simulatorRows } from './simulator';

/** Its version, if it has the SPI controller, which came in 9.1. */
function findQemu() {
  const ask = (...args: string[]) => spawnSync(QEMU, args, { encoding: 'utf8' }).stdout ?? '';
  const version = /version (\d+)\.(\d+)[.\d]*/.exec(ask('--version'));
  return version && Number(version[1]) * 100 + Number(version[2]) >= 901 ? version[0] : undefined;
}

script(async (chosen) => {
  const qemu = findQemu();
  const parts = {
    simulator: () => simulatorRows(qemu !== undefined),
    debugger: debuggerRows,
    drive: () => driveRows(qemu !== undefined),
    editing: editingRows,
    replay: replayRows,
    scaling: scalingRows,
    bounds: boundsRows,
    boot: bootRows,
  };
  const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
  if (unknown)
    throw new Error(`There is no part ${unknown}. Try ${Object.keys(parts).join(', ')}.`);

  console.log(
    `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()}, Node.js ${process.version}`,
  );
  console.log(
    qemu
      ? `QEMU ${qemu}`
      : `There is no ${QEMU} of version 9.1 or later, so these are spiseq's figures alone.`,
  );
  console.log(`\n${HEADING}`);
  for (const [name, measure] of Object.entries(parts)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    for (const row of await measure()) console.log(line(row));
  }
});
