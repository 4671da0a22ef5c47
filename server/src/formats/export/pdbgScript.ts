// A POSIX shell script for a BMC.
import { portMuxBit, ROOT_CTRL8, scomAddress, type RouteName } from '../../hardware/board';
import { FSI_WORD_BYTES } from '../../hardware/fsi';
import { BRIDGE_REGISTER, BRIDGE_WRITE, BRIDGES } from '../../hardware/fsiBridge';
import { CFAM_SLOT_BYTES, cfamBase } from '../../hardware/fsiCfam';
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
import type { HostAccess, Wait } from '../../runtime/observer';
import { plainFileName } from '../names';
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

/** The options that make pdbg take each route. A BMC has none that is straight from the processor. */
const BACKENDS: Readonly<Record<RouteName, string>> = {
  scom: '',
  fsi2spi: '',
  fsi2pib: ' -b kernel',
  sbefifo: ' -b sbefifo',
};

/** pdbg counts in words within each 1 KiB slot. */
function pdbgAddress(byteAddress: number): string {
  const within = byteAddress % CFAM_SLOT_BYTES;
  return hex(byteAddress - within + within / FSI_WORD_BYTES);
}

function bridge(register: keyof typeof BRIDGE_REGISTER): string {
  return pdbgAddress(cfamBase('FSI2SPI') + BRIDGE_REGISTER[register]);
}

const POLL_BY_SCOM = 'answer=$($PDBG getscom "$1")';
const POLL_BY_BRIDGE = `$PDBG putcfam ${bridge('command')} "$1"
        check_bridge
        answer=$($PDBG getcfam ${bridge('dataHigh')})`;

/** Each test looks at one hex digit, since a 32-bit shell has no room for bit 0 of a word. */
const BRIDGE_CHECKS = `# The FSI2SPI bridge makes each register access from four CFAM accesses.
check_bridge() {
    answer=$($PDBG getcfam ${bridge('status')})
    if [ $(($(printf %.3s "\${answer#*= }") & 8)) = 0 ]; then return 0; fi
    echo "The FSI2SPI bridge reports an error: $answer" >&2
    exit 1
}

# check_mux ENGINE
check_mux() {
    answer=$($PDBG getcfam ${pdbgAddress(ROOT_CTRL8.value)})
    if [ $(($(printf %.3s "\${answer#*= }") & (8 >> $1))) != 0 ]; then return 0; fi
    echo "The port mux does not give engine $1 to FSI: $answer" >&2
    exit 1
}

`;

function prologue(via: RouteName): string {
  return `# It writes what the simulator wrote: an answer from this chip changes no later access.
set -eu
PDBG=\${PDBG:-pdbg${BACKENDS[via]} -p0}
POLLS=\${POLLS:-1000}

${via === 'fsi2spi' ? BRIDGE_CHECKS : ''}# wait_for STATUS_ADDRESS CONDITION [INDEX]
wait_for() {
    polls=0
    while [ "$polls" -lt "$POLLS" ]; do
        ${via === 'fsi2spi' ? POLL_BY_BRIDGE : POLL_BY_SCOM}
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
}

/** Its accesses reach the registers from the same side of the port mux as the program's do. */
export function pdbgScript(via: RouteName): ScriptFormat {
  /** The simulator starts with the mux on FSI, and a machine may not. These ports are settled. */
  let settledPorts = 0;

  function linesOf(access: HostAccess): string[] {
    const { space, direction, engine, address, value } = access;
    if (space === 'cfam') {
      const setsMux = direction === 'write' && MUX_SETTERS.includes(address);
      if (setsMux) settledPorts |= value.lo;
      return [cfamLine(access)];
    }
    if (via !== 'fsi2spi') return [scomLine(access)];
    const isUnsettled = address === Offset.tdr && !(settledPorts & portMuxBit(engine));
    if (isUnsettled) settledPorts |= portMuxBit(engine);
    return [...(isUnsettled ? [`check_mux ${engine}`] : []), ...bridgeLines(access)];
  }

  return {
    header: (programName) =>
      `#!/bin/sh\n# The register accesses of ${plainFileName(programName)}, exported by spiseq.\n${prologue(via)}`,
    access: (access) => `${linesOf(access).join('\n')}\n`,
    delay(ns, reason) {
      const seconds = (ns / 1e9).toFixed(9).replace(/\.?0+$/, '');
      return `sleep ${seconds}${reason ? `  # ${reason}` : ''}\n`;
    },
  };
}

const MUX_SETTERS: readonly number[] = [ROOT_CTRL8.value, ROOT_CTRL8.set];

function scomLine(access: HostAccess): string {
  const { direction, engine, address: offset, value, wait } = access;
  const address = hex(scomAddress(engine, offset), 8);
  if (wait) return waitLine(address, wait);
  if (direction === 'write') return `$PDBG putscom ${address} ${hexWord(value)}  ${remark(access)}`;
  return `$PDBG getscom ${address}  ${remark(access)}`;
}

function bridgeLines(access: HostAccess): string[] {
  const { direction, engine, address: offset, value, wait } = access;
  const address = scomAddress(engine, offset, BRIDGES.FSI2SPI.base);
  if (wait) return [waitLine(hex(address, 8), wait)];
  const put = (register: keyof typeof BRIDGE_REGISTER, word: number): string =>
    `$PDBG putcfam ${bridge(register)} ${hex(word >>> 0, 8)}`;
  const command = put('command', direction === 'write' ? BRIDGE_WRITE | address : address);
  const start = [`${command}  ${remark(access)}`, 'check_bridge'];
  return direction === 'write'
    ? [put('dataHigh', value.hi), put('dataLow', value.lo), ...start]
    : [...start, `$PDBG getcfam ${bridge('dataHigh')}`, `$PDBG getcfam ${bridge('dataLow')}`];
}

function waitLine(address: string, { condition, index }: Wait): string {
  return ['wait_for', address, condition, index ?? []].flat().join(' ');
}

function remark({ direction, address: offset, value }: HostAccess): string {
  const isData = direction === 'read' && offset === Offset.rdr;
  return `# ${registerNameAt(offset)}${isData ? `; the simulator gave ${hexWord(value)}` : ''}`;
}

function cfamLine({ direction, address, value }: HostAccess): string {
  return direction === 'read'
    ? `$PDBG getcfam ${pdbgAddress(address)}`
    : `$PDBG putcfam ${pdbgAddress(address)} ${hex(value.lo >>> 0, 8)}`;
}
