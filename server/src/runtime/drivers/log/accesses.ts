// Replays one access to a controller's register, and learns from it what the model could not know.
import { portMuxBit, registerAt, SCOM_BASE } from '../../../hardware/board';
import { BRIDGES } from '../../../hardware/fsiBridge';
import { hex, hexBytes, hexWord } from '../../../hardware/notation';
import { opcodesOf, operandOf, Operation, operationOf } from '../../../hardware/opcodes';
import {
  CLOCK,
  ECC_MODES,
  lockOwner,
  Offset,
  registerNameAt,
  ShifterState,
  STATUS,
} from '../../../hardware/registers';
import { segmentOf } from '../../../hardware/shift';
import { bytesOfWord, fieldOf, sameWord, withField, type Word } from '../../../hardware/word';
import { impliedEcc } from '../../../language/sequences/disassembler';
import { isIdleState, RDR_FULL } from '../../../simulator/spi/controllerState';
import type { LoggedAnswers } from './answers';
import type { ReplayContext } from './context';
import { nextStatus } from './lookahead';
import { maskedWord, type AccessEntry } from './registerLog';
import { isKnown, SETUP_OFFSETS } from './state';
import type { StatusReads } from './statusReads';

export class RegisterAccesses {
  constructor(
    private readonly context: ReplayContext,
    private readonly answers: LoggedAnswers,
    private readonly statusReads: StatusReads,
  ) {}

  take(access: AccessEntry): void {
    const { engine, offset } = registerAt(access.address)!;
    const address =
      access.address + (access.route === 'fsi2spi' ? BRIDGES.FSI2SPI.base - SCOM_BASE : 0);
    if (access.kind === 'write') this.write(access, engine, offset, address);
    else this.read(access, engine, offset, address);
  }

  /** The model gives up the engine's transaction, and waits for the log to show the start of another. */
  lose(engine: number): void {
    const { state, system } = this.context;
    Object.assign(state.engines[engine]!, {
      following: 'unknown',
      hasGap: true,
      knownRegisters: 0,
    });
    system.capturing(() => system.controller(engine).sequencer.reset());
    system.controller(engine).state.flags = 0;
    this.answers.seeproms[engine]?.forget();
  }

  private read({ value }: AccessEntry, engine: number, offset: number, address: number): void {
    const { context } = this;
    const knowledge = context.state.engines[engine]!;
    if (offset === Offset.rdr && knowledge.following !== 'yes') {
      if (value) context.system.controller(engine).state.registers[offset] = value;
      this.leaveOut(engine, 'the start of the transaction that this word comes from');
      return;
    }
    if (value && offset === Offset.status) this.statusReads.take(engine, value);
    else if (value && offset === Offset.rdr) this.takeData(engine, value);
    else if (value) this.takeRegister(engine, offset, value);
    context.host.scom(address);
  }

  private write(access: AccessEntry, engine: number, offset: number, address: number): void {
    const { state, system } = this.context;
    const knowledge = state.engines[engine]!;
    const controller = system.controller(engine);
    const value = maskedWord(access, controller.peek(offset));
    if (offset === Offset.tdr) {
      const missing = this.missingStart(engine);
      if (missing) return this.leaveOut(engine, missing);
      this.assumeSetup(access, engine);
    }
    // The log does not show this write as refused, so it came from whoever holds the lock.
    system.state.master = lockOwner(controller.peek(Offset.config)) ?? system.state.master;
    state.hasLocked ||= offset === Offset.config && lockOwner(value) !== undefined;
    this.context.host.scom(address, value);
    if (!access.mask) knowledge.knownRegisters |= 1 << offset;
    // Drivers write `seq` between transactions, and a reset ends one.
    const isBetween =
      knowledge.following === 'busy' ? offset === Offset.clock : offset === Offset.seq;
    if (isBetween && isIdleState(controller.state.sequencer)) knowledge.following = 'yes';
  }

  /** What the log lacks for the model to run this TDR write, if anything. */
  private missingStart(engine: number): string | undefined {
    const { context } = this;
    const knowledge = context.state.engines[engine]!;
    const controller = context.system.controller(engine);
    if (knowledge.following !== 'yes')
      return 'the start of the transaction that this word belongs to';
    if (!isIdleState(controller.state.sequencer)) return undefined;
    if (!isKnown(knowledge, Offset.seq)) return 'the sequence (`seq`) that this write starts';
    if (isKnown(knowledge, Offset.counter)) return undefined;
    const needsCounter =
      usesCounter(controller.peek(Offset.seq)) || looksPaced(nextStatus(context, engine));
    return needsCounter ? 'the `counter` that this sequence depends on' : undefined;
  }

  /** What the log has not shown of the port mux and the ECC mode is taken to be right. */
  private assumeSetup({ route }: AccessEntry, engine: number): void {
    const { state, system } = this.context;
    const { processor } = system.state;
    const port = portMuxBit(engine) & ~state.knownPorts;
    const isFromFsi = route === 'fsi2spi' || this.context.host.options.via === 'fsi2spi';
    processor.portMux = (isFromFsi ? processor.portMux | port : processor.portMux & ~port) >>> 0;
    const { registers, sequencer } = system.controller(engine).state;
    if (isKnown(state.engines[engine]!, Offset.clock) || !isIdleState(sequencer)) return;
    const mode = ECC_MODES.indexOf(impliedEcc(registers[Offset.seq]!, registers[Offset.counter]!));
    registers[Offset.clock] = withField(registers[Offset.clock]!, CLOCK.eccMode, mode);
  }

  private leaveOut(engine: number, missing: string): void {
    const { state, survey, system, report } = this.context;
    const knowledge = state.engines[engine]!;
    if (!knowledge.hasGap && !survey.isDump && !state.findings['log-differs']) {
      report(
        'log-incomplete',
        `The log is missing ${missing}, so engine ${engine} is checked only from its next transaction on.`,
      );
    }
    knowledge.hasGap = true;
    if (knowledge.following === 'yes') knowledge.following = 'unknown';
    system.controller(engine).state.flags &= ~RDR_FULL;
    this.answers.seeproms[engine]?.forget();
  }

  private takeRegister(engine: number, offset: number, logged: Word): void {
    const { state, system, report } = this.context;
    const knowledge = state.engines[engine]!;
    const { registers } = system.controller(engine).state;
    const own = registers[offset]!;
    if (SETUP_OFFSETS.includes(offset) && isKnown(knowledge, offset) && !sameWord(own, logged)) {
      report(
        'log-differs',
        `The log reads ${hexWord(logged)} from \`${registerNameAt(offset)}\` of engine ${engine}, but the model gives ${hexWord(own)}, from the lines before. ` +
          'Lines may be missing, or another master may have written it.',
      );
    }
    registers[offset] = logged;
    knowledge.knownRegisters |= 1 << offset;
  }

  /** Only the bytes that the latest shift delivered count. The rest of RDR is left from earlier ones. */
  private takeData(engine: number, logged: Word): void {
    const { state, system, report } = this.context;
    const { isRdrComparable, rdrAddress } = state.engines[engine]!;
    const { registers, flags, rdrBytesDelivered } = system.controller(engine).state;
    const own = registers[Offset.rdr]!;
    registers[Offset.rdr] = logged;
    if (!isRdrComparable || !(flags & RDR_FULL) || sameWord(own, logged)) return;
    const [found, expected] = [
      bytesOfWord(logged).slice(-rdrBytesDelivered),
      bytesOfWord(own).slice(-rdrBytesDelivered),
    ];
    const first = found.findIndex((byte, i) => byte !== expected[i]);
    if (first < 0) return;
    const values = `The log reads ${hexBytes(found)} from \`rdr\` of engine ${engine}, but the model gives ${hexBytes(expected)}.`;
    if (rdrAddress === undefined) {
      report(
        'log-differs',
        `${values} The device may be missing, of another kind, or in a state that the log does not show.`,
      );
      return;
    }
    report(
      'log-differs',
      `${values} The SEEPROM's byte at ${hex(rdrAddress + first)} is not what the image or the log's earlier lines gave it. A write may have been lost, or the read may be unreliable.`,
    );
    this.answers.seeproms[engine]!.store('array', rdrAddress, found);
  }
}

function usesCounter(seq: Word): boolean {
  return opcodesOf(seq).some((byte) =>
    segmentOf(byte)
      ? operandOf(byte) === 0
      : operationOf(byte) === Operation.bneInc1 || operationOf(byte) === Operation.bneInc2,
  );
}

function looksPaced(status: Word | undefined): boolean {
  if (!status) return false;
  return (
    fieldOf(status, STATUS.tdrUnderrun) === 1 && fieldOf(status, STATUS.shifter) === ShifterState.n2
  );
}
