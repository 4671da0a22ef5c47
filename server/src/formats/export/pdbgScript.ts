// A POSIX shell script for a BMC.
import { scomAddress } from '../../hardware/board';
import { hex, hexWord } from '../../hardware/notation';
import {
  Offset,
  registerNameAt,
  SequencerState,
  STATUS,
  type Field,
} from '../../hardware/registers';
import { largestValue } from '../../hardware/word';
import type { WaitCondition } from '../../language/vocabulary';
import type { HostAccess } from '../../runtime/observer';
import { plainFileName } from '../fileName';
import type { ScriptFormat } from './exporter';

/** Of the upper half of `status`, which even a 32-bit shell can hold. */
function fieldText(field: Field): string {
  return `((high >> ${field.shift}) & ${hex(largestValue(field))})`;
}

const CONDITIONS: Readonly<Record<WaitCondition, string>> = {
  idle: `${fieldText(STATUS.sequencer)} <= ${SequencerState.idle}`,
  tdr_empty: `${fieldText(STATUS.tdrFull)} == 0`,
  rdr_full: `${fieldText(STATUS.rdrFull)} == 1`,
  index: `${fieldText(STATUS.index)} >= $3`,
};

const CASES = Object.entries(CONDITIONS)
  .map(([name, test]) => `            ${name}) met=$((${test})) ;;`)
  .join('\n');

const PROLOGUE = `# It writes what the simulator wrote: an answer from this chip changes no later access.
set -eu
PDBG=\${PDBG:-pdbg -p0}
POLLS=\${POLLS:-1000}

# wait_for STATUS_ADDRESS CONDITION [INDEX]
wait_for() {
    polls=0
    while [ "$polls" -lt "$POLLS" ]; do
        answer=$($PDBG getscom "$1")
        high=$(printf %.10s "\${answer#*= }")
        case $2 in
${CASES}
        esac
        if [ "$met" = 1 ]; then return 0; fi
        polls=$((polls + 1))
    done
    echo "Gave up waiting for $2 after $POLLS polls: $answer" >&2
    exit 1
}

`;

export const PDBG_SCRIPT: ScriptFormat = {
  header: (programName) =>
    `#!/bin/sh\n# The register accesses of ${plainFileName(programName)}, exported by spiseq.\n${PROLOGUE}`,
  access: (access) => `${access.space === 'cfam' ? cfamLine(access) : scomLine(access)}\n`,
  delay(ns, reason) {
    const seconds = (ns / 1e9).toFixed(9).replace(/\.?0+$/, '');
    return `sleep ${seconds}${reason ? `  # ${reason}` : ''}\n`;
  },
};

function scomLine({ direction, engine, address: offset, value, wait }: HostAccess): string {
  const address = hex(scomAddress(engine, offset), 8);
  const name = registerNameAt(offset);
  if (wait) return ['wait_for', address, wait.condition, wait.index ?? []].flat().join(' ');
  if (direction === 'write') return `$PDBG putscom ${address} ${hexWord(value)}  # ${name}`;
  const simulated = offset === Offset.rdr ? `; the simulator gave ${hexWord(value)}` : '';
  return `$PDBG getscom ${address}  # ${name}${simulated}`;
}

/** pdbg counts in words within each 1 KiB slot. */
function cfamLine({ direction, address, value }: HostAccess): string {
  const word = hex((address & ~0x3ff) | ((address & 0x3ff) >> 2));
  return direction === 'read'
    ? `$PDBG getcfam ${word}`
    : `$PDBG putcfam ${word} ${hex(value.lo >>> 0, 8)}`;
}
