// Writes the statements of an imported program. condensed.ts and exact.ts decide which to write.
import { DEFAULT_ENGINE } from '../../hardware/board';
import { unpaddedLength } from '../../hardware/bytes';
import { hex, hexBytes, hexWord, NS_PER_UNIT } from '../../hardware/notation';
import { opcodesOf, opcodeText } from '../../hardware/opcodes';
import {
  CLOCK,
  Offset,
  registerNameAt,
  REGISTERS,
  RESET_STEPS,
  STATUS,
} from '../../hardware/registers';
import { ADDRESS_BYTES, type SeepromCommand } from '../../hardware/seeprom';
import { eccModeOf } from '../../hardware/shift';
import { bytesOfWord, fieldOf, sameWord, WORD_BYTES, ZERO, type Word } from '../../hardware/word';
import { LIMITS } from '../../language/limits';
import { describeStatus, ERROR_FLAGS } from '../../runtime/explain/status';
import { showsIdle } from '../../simulator/spi/controllerState';
import { decodeField } from '../decode';
import type { Codeword } from './evidence';
import type { ListedStatement } from './listing';
import type { LoggedSequence, SequenceTable } from './sequenceTable';
import { type CfamWrite, type Delay, type ReplayedAccess, type ShownError } from './steps';

export class Writer {
  readonly transactions: ListedStatement[][] = [[]];
  /** Those that the statements name. */
  readonly commands = new Set<SeepromCommand>();
  private engine = DEFAULT_ENGINE;
  private readonly loaded = new Map<number, LoggedSequence>();
  /** The last transaction has a `load`, and has not been started. */
  private prepared = false;

  constructor(private readonly sequences: SequenceTable) {}

  /** The sequence that an engine holds after this step. */
  sequenceAt({ setup }: ReplayedAccess, setsMm: boolean): LoggedSequence {
    const { seq, counter, mm, clock } = setup;
    return this.sequences.get({ seq, counter, mm: setsMm ? mm : undefined, ecc: eccModeOf(clock) });
  }

  /** Here and below, `polls` are the reads of `status` that the statement stands for. */
  load(step: ReplayedAccess, sequence: LoggedSequence, polls: readonly ReplayedAccess[]): void {
    this.transactions.push([]);
    this.prepared = true;
    this.loaded.set(step.engine, sequence);
    const { error, configuration } = sequence;
    if (!error) return this.add(step.engine, 'load', remarksOn(polls), sequence);

    const fault = `\`${opcodeText(opcodesOf(configuration.seq)[error.index]!)}\` at index ${error.index}`;
    this.add(step.engine, 'wait idle', remarksOn(polls));
    for (const [name, value] of Object.entries(step.setup)) {
      if (name === 'mm' && !configuration.mm) continue;
      const why = `raw, since ${fault} is an error (${error.rule.code})`;
      this.add(step.engine, `write ${name}, ${hexWord(value)}`, name === 'seq' ? [why] : []);
    }
  }

  /** Whether `send` or `recv` can stand for the step, in that its wait would be met. */
  static isTransfer({ kind, offset, status, races }: ReplayedAccess): boolean {
    if (races) return false;
    if (kind === 'write') return offset === Offset.tdr && fieldOf(status, STATUS.tdrFull) === 0;
    return offset === Offset.rdr && fieldOf(status, STATUS.rdrFull) === 1;
  }

  transfer(step: ReplayedAccess, polls: readonly ReplayedAccess[]): void {
    if (step.kind === 'write') return this.addStep(step, this.send(step), remarksOn(polls));
    const length = Math.min(step.bytes, WORD_BYTES);
    const logged = step.logged && `logged ${hexBytes(bytesOfWord(step.logged).slice(-length))}`;
    this.addStep(step, `print recv(${length})`, [logged, ...remarksOn(polls)]);
  }

  /** It waits for what holds in the simulator, so it cannot be a deadlock. */
  wait(polls: readonly ReplayedAccess[]): void {
    const last = polls.at(-1);
    if (!last) return;
    const logged = last.logged && `logged ${hexWord(last.logged)}`;
    this.add(last.engine, `wait ${conditionMetBy(last.status)}`, [logged, ...remarksOn(polls)]);
  }

  /** Waits until the sequencer has come as far as it has at this step. */
  waitForIndex({ engine, status }: ReplayedAccess, polls: readonly ReplayedAccess[]): void {
    const condition = showsIdle(status) ? 'idle' : `index ${fieldOf(status, STATUS.index)}`;
    this.add(engine, `wait ${condition}`, remarksOn(polls));
  }

  raw(step: ReplayedAccess): void {
    const { kind, offset, value, logged } = step;
    const name = registerNameAt(offset);
    if (kind === 'write')
      return this.addStep(step, `write ${name}, ${hexWord(value)}`, [remarkOnWrite(step)]);
    const code =
      offset === Offset.rdr
        ? 'print read(rdr)'
        : `let _${REGISTERS[offset]?.name ?? ''} = read(${name})`;
    this.addStep(step, code, [logged && `logged ${hexWord(logged)}`]);
  }

  /** The program must fail where the machine did. It hangs in the same way if it can. */
  fail({ line, finding: { code } }: ShownError, polls: readonly ReplayedAccess[]): void {
    const last = polls.at(-1);
    const awaited = last && code === 'deadlock' && conditionNeverMet(last);
    const remarks = [last?.logged && `logged ${hexWord(last.logged)}`, ...remarksOn(polls)];
    if (awaited) return this.add(last.engine, `wait ${awaited}`, remarks);
    const failure = `expect 0, "line ${line} of the log shows ${code}"`;
    this.add(last?.engine ?? this.engine, failure, remarks);
  }

  putCfam({ address, word }: CfamWrite): void {
    this.add(this.engine, `putcfam ${hex(address)}, ${hex(word, 8)}`, ['the port mux']);
  }

  poke(codewords: readonly Codeword[]): void {
    for (const [index, { engine, address, bytes }] of codewords.entries()) {
      const remark = index === 0 && 'what the log read with ECC, and its check byte';
      this.add(engine, `poke ${hex(address)}, x"${hexBytes(bytes)}"`, [remark]);
    }
    this.transactions.push([]);
  }

  reset(engine: number): void {
    this.add(engine, 'reset', []);
  }

  delay({ ns, assumed }: Delay): void {
    if (ns === 0) return;
    const amount = Math.min(ns, LIMITS.delayNs);
    const [unit, size] = Object.entries(NS_PER_UNIT).findLast(([, size]) => amount % size === 0)!;
    if (assumed && !this.prepared) this.transactions.push([]);
    const remark = assumed && 'not in the log: the write cycle';
    this.add(this.engine, `delay ${amount / size} ${unit}`, [remark]);
  }

  private send(step: ReplayedAccess): string {
    const { value, command } = step;
    if (step.paces && sameWord(value, ZERO)) return 'pace';
    const word = bytesOfWord(value);
    // Bytes that the sequencer did not take stay in, so that `send-mismatch` reports them.
    const length = Math.max(step.bytes, unpaddedLength(word), 1);
    const parts: string[] = [];
    let named = 0;
    if (command) {
      this.commands.add(command);
      named = parts.push(command.name);
    }
    if (command?.addressed && length > ADDRESS_BYTES) {
      parts.push(`be(${hex(value.hi & 0xff_ffff)}, ${ADDRESS_BYTES})`);
      named += ADDRESS_BYTES;
    }
    if (named < length) parts.push(`x"${hexBytes(word.slice(named, length))}"`);
    return `send ${parts.join(', ')}`;
  }

  private addStep(step: ReplayedAccess, code: string, remarks: readonly Remark[]): void {
    if (step.kind === 'write' && step.offset === Offset.tdr && showsIdle(step.status)) {
      if (!this.prepared) this.transactions.push([]);
      this.prepared = false;
      this.loaded.get(step.engine)?.commands.add(step.command);
    }
    const excuse = step.allowed.length > 0 && `allow ${step.allowed.join(', ')}`;
    this.add(step.engine, code, [...remarks, excuse]);
  }

  private add(
    engine: number,
    code: string,
    remarks: readonly Remark[],
    sequence?: LoggedSequence,
  ): void {
    const statements = this.transactions.at(-1)!;
    if (engine !== this.engine) statements.push({ code: `engine ${engine}`, comment: '' });
    this.engine = engine;
    statements.push({ code, sequence, comment: remarks.filter(Boolean).join('; ') });
  }
}

type Remark = string | false | undefined;

/** What a host that keeps polling is probably waiting for, if the simulator never gets there either. */
function conditionNeverMet({ logged, status }: ReplayedAccess): string | undefined {
  if (!logged || showsIdle(logged) !== showsIdle(status)) return undefined;
  if (!showsIdle(status)) return 'idle';
  if (fieldOf(status, STATUS.tdrFull)) return 'tdr_empty';
  return fieldOf(status, STATUS.rdrFull) ? undefined : 'rdr_full';
}

function conditionMetBy(status: Word): string {
  if (showsIdle(status)) return 'idle';
  if (fieldOf(status, STATUS.rdrFull)) return 'rdr_full';
  return fieldOf(status, STATUS.tdrFull) ? `index ${fieldOf(status, STATUS.index)}` : 'tdr_empty';
}

function remarksOn(polls: readonly ReplayedAccess[]): Remark[] {
  const status = polls.at(-1)?.logged;
  const isFaulty = status && ERROR_FLAGS.some((flag) => fieldOf(status, flag) !== 0);
  return [
    polls.length > 1 && `polled ${polls.length} times`,
    isFaulty && `in the log: ${describeStatus(status)}`,
  ];
}

function remarkOnWrite({ offset, value }: ReplayedAccess): Remark {
  if (offset !== Offset.clock) return undefined;
  const step = RESET_STEPS.findIndex((code) => code === fieldOf(value, CLOCK.resetControl));
  if (step >= 0) return `reset, step ${step + 1} of ${RESET_STEPS.length}`;
  return `divider ${decodeField(CLOCK.divider, value).text}, ECC ${eccModeOf(value)}`;
}
