// Gathers what the readers find, and keeps what concerns the SPI controllers of one processor.
import { registerAt, ROOT_CTRL8, SCOM_BASE } from '../../hardware/board';
import { ROOT_CTRL8_SCOM } from '../../hardware/fsiBridge';
import { hex } from '../../hardware/notation';
import { REGISTERS } from '../../hardware/registers';
import { LogEntries, type LogEntry } from '../../runtime/drivers/log/registerLog';
import { BridgeFolder } from './bridgeFolder';
import type { LineAccess, LogSink, PendingAccess } from './logFormat';
import { Stamps } from './stamps';

const IGNORED: PendingAccess = { answer: () => undefined, fail: () => undefined };

const MUX_BY_CFAM: readonly number[] = Object.values(ROOT_CTRL8);
const MUX_BY_SCOM: readonly number[] = Object.values(ROOT_CTRL8_SCOM);

export class Collector implements LogSink {
  readonly entries = new LogEntries();
  readonly stamps = new Stamps();
  /** Each processor whose controllers the log reaches, and the first line that does. */
  readonly processors = new Map<number, number>();
  otherUnits: { count: number; firstLine: number } | undefined;
  /** The line that is being read. */
  text = '';
  line = 0;
  private readonly bridges = new BridgeFolder((access) => this.access(access));

  /** With `keepsAll`, an access to another unit is an entry like any other. */
  constructor(
    private readonly processor: number | undefined,
    private readonly keepsAll = false,
  ) {}

  access(access: LineAccess): PendingAccess {
    const { kind, route, address, value, mask } = access;
    if (!this.isReplayed(access)) return IGNORED;
    if (!this.keepsAll && !isRegister(access) && !isPortMux(access)) return this.stray(access);
    const { line, entries } = this;
    const timeNs = this.stamps.timeOf(this.text);
    const index = entries.push({ kind, line, timeNs, route, address, value, mask });
    return {
      answer: (value) => entries.set(index, { kind, line, timeNs, route, address, value, mask }),
      fail: (evidence) =>
        entries.set(index, { kind: 'failed', line, timeNs, message: failed(access, evidence) }),
    };
  }

  isReplayed(access: LineAccess): boolean {
    const { processor } = access;
    if (processor === undefined) return true;
    if (!this.processors.has(processor) && isRegister(access)) {
      this.processors.set(processor, this.line);
    }
    return !this.isForAnother(processor);
  }

  delay(ns: number): void {
    this.entries.push({ kind: 'delay', line: this.line, timeNs: undefined, ns });
  }

  failure(message: string, processor: number | undefined): void {
    if (!this.isForAnother(processor)) this.fault('failed', message);
  }

  otherUnit(): void {
    this.otherUnits ??= { count: 0, firstLine: this.line };
    this.otherUnits.count++;
  }

  fault(kind: 'failed' | 'unreadable', message: string, line = this.line): void {
    this.entries.push({ kind, line, timeNs: undefined, message } satisfies LogEntry);
  }

  /** An access to neither a controller nor the port mux. */
  private stray(access: LineAccess): PendingAccess {
    const folded = access.route === 'cfam' && this.bridges.take(access);
    if (folded) return folded;
    if (access.route !== 'cfam' && isMeantForSpi(access.address)) {
      this.fault('failed', noSuchRegister(access));
      return IGNORED;
    }
    this.otherUnit();
    const { line } = this;
    return { ...IGNORED, fail: (evidence) => this.fault('failed', failed(access, evidence), line) };
  }

  private isForAnother(processor: number | undefined): boolean {
    return processor !== undefined && processor !== (this.processor ?? processor);
  }
}

function registerNameOf({ route, address }: LineAccess): string | undefined {
  return route === 'cfam' ? undefined : REGISTERS[registerAt(address)?.offset ?? -1]?.name;
}

function isRegister(access: LineAccess): boolean {
  return registerNameOf(access) !== undefined;
}

export function isPortMux({ route, address }: LineAccess): boolean {
  return (route === 'cfam' ? MUX_BY_CFAM : MUX_BY_SCOM).includes(address);
}

/** It is in the controllers' 64 KiB, but for stray bits above those and below the chiplet's number. */
function isMeantForSpi(address: number): boolean {
  return address < 0x100_0000 && (address & 0xf_0000) === SCOM_BASE;
}

function failed(access: LineAccess, evidence: string): string {
  const name = registerNameOf(access);
  const place = name
    ? `\`${name}\` of engine ${registerAt(access.address)!.engine}`
    : `${access.route === 'cfam' ? 'CFAM' : 'SCOM'} address ${hex(access.address)}`;
  const effect = access.kind === 'read' ? 'gave no value' : 'changed nothing';
  return `This ${access.kind} of ${place} failed, so it ${effect}. The log says: "${evidence.trim().slice(0, 200)}".`;
}

/** It suggests the register that the address would be without its upper bits. */
export function noSuchRegister(access: LineAccess): string {
  const meant = { ...access, address: access.address % 0x10_0000 };
  const name = registerNameOf(meant);
  const advice = name
    ? `\`${name}\` of engine ${registerAt(meant.address)!.engine} is at ${hex(meant.address)}.`
    : `They are at ${hex(SCOM_BASE)} + 0x20 × engine (0 to 5) + offset (0 to 8).`;
  return `No SPI register has the SCOM address ${hex(access.address)}, so this ${access.kind} reaches none. ${advice}`;
}
