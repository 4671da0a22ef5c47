// Register conversations, written as each kind of log has them.
import { importLog } from '../../server/src/formats/import';
import { readLog } from '../../server/src/formats/logs';
import { sourceOfText } from '../../server/src/formats/logs/logText';
import { Offset, type RegisterName } from '../../server/src/hardware/registers';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { analyze, NO_BOARD } from '../../server/src/language/program';
import { DiskFiles } from '../../server/src/node/diskFiles';
import { replayOptions, targetOfLog } from '../../server/src/runtime/drivers/log/replay';
import { Run } from '../../server/src/runtime/run';

/** What the QEMU recordings and the trace were made with. */
export const IMAGE = new Uint8Array(SEEPROM_BYTES).map(
  (_, i) => 7 * i + 13 * (i >> 8) + 101 * (i >> 16),
);

type Line = (writes: boolean, offset: number, value: string, index: number) => string;

const scom = (offset: number) => (0xc0040 + offset).toString(16);
const memory = (offset: number) => `0x${(0x603fc00600200 + 8 * offset).toString(16)}`;

const LINES = {
  'QEMU trace': (writes, offset, value, i) =>
    `7401@1797854394.${i}:pnv_spi_${writes ? 'write' : 'read'} addr 0x${(8 * offset).toString(16)} val 0x${value}`,
  'qtest log': (writes, offset, value, i) =>
    writes
      ? `[R +0.${i}] writeq ${memory(offset)} 0x${value}\n[S +0.${i}] OK`
      : `[R +0.${i}] readq ${memory(offset)}\n[S +0.${i}] OK 0x${value}`,
  'Linux log': (writes, offset, value, i) =>
    `[   12.${i}] spi_master spi12: ${writes ? 'Write' : 'Read'} 0${offset}[${value}].`,
  'pdbg session': (writes, offset, value) =>
    writes
      ? `root@bmc:~# pdbg -p0 putscom 0x${scom(offset)} 0x${value}`
      : `# pdbg -p0 getscom 0x${scom(offset)}\np0: 0x00000000000${scom(offset)} = 0x${value} (/proc0/pib)`,
} satisfies Record<string, Line>;

export const LOG_KINDS = Object.keys(LINES) as (keyof typeof LINES)[];

/** Each step is like `w seq 1134481000000000` or `r status 0001001000000000`. */
export function logOf(kind: keyof typeof LINES, steps: readonly string[]) {
  const lines = steps.map((step, index) => {
    const [verb, register, value] = step.split(' ') as [string, RegisterName, string];
    return `${LINES[kind](verb === 'w', Offset[register], value.padStart(16, '0'), index)}\n`;
  });
  return lines.join('');
}

const readText = (text: string, options = {}) => readLog(sourceOfText('test.log', text), options);

export const importText = (text: string, options = {}) =>
  importLog(readText(text, options), { files: new DiskFiles(), ...options }).source;

/** The options are those of reading, of the board and of the run, together. */
export function replayed(text: string, given = {}) {
  const log = readText(text, given);
  const board = analyze(NO_BOARD, new DiskFiles(), { target: targetOfLog(log), ...given });
  const run = new Run(board, {
    ...given,
    ...replayOptions(log, { hasImage: 'image' in given }),
  }).toEnd();
  const { diagnostics } = run;
  const findings = diagnostics.map(
    ({ place, code }) => `${place.file.lineNumberAt(place.start) + 1} ${code}`,
  );
  return { run, diagnostics, findings, codes: diagnostics.map(({ code }) => code) };
}
