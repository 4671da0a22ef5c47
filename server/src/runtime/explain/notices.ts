// Words the simulator's notices. The cure depends on how the driver is written.
import { dividerFor, portMuxBit, ROOT_CTRL8, sckMHz } from '../../hardware/board';
import { ROOT_CTRL8_SCOM } from '../../hardware/fsiBridge';
import { counted, hex, hexWord, listed, megahertz } from '../../hardware/notation';
import { opcodeText } from '../../hardware/opcodes';
import { SLOT_COUNT } from '../../hardware/registers';
import type { Notice, SequencerFailure } from '../../simulator/notices';
import type { Audience, RunView } from '../observer';
import { explainCorrected, explainUncorrectable } from './ecc';
import { endlessSequence } from './endless';
import { explainLocked, explainMappedRead } from './sharing';
import { STATUS_SHOWS } from './stall';

type NoticeOf<Code extends Notice['code']> = Extract<Notice, { code: Code }>;

/** Where an FSI retry is the cause, the usual cure of waiting first would not help. */
export function explainRepeat({ code }: Notice): string | undefined {
  const cause =
    'The answer to an FSI command was lost, so the access was made a second time, as Linux does. ' +
    'A driver can only reset the controller and start the transaction again.';
  if (code === 'tdr-overrun') return `TDR is written twice with the same word. ${cause}`;
  if (code === 'rdr-underrun') return `RDR is read twice, and is empty the second time. ${cause}`;
  return undefined;
}

export function explainNotice(
  notice: Notice,
  { system, audience }: Pick<RunView, 'system' | 'audience'>,
): string {
  const isProgram = audience === 'program';
  if ('text' in notice) return notice.text;
  switch (notice.code) {
    case 'rdr-underrun':
      return (
        'RDR is read while it is empty, so the value is stale. ' +
        (isProgram
          ? 'Use `recv`, or `wait rdr_full` first.'
          : `Poll \`status\` until ${STATUS_SHOWS.rdrFull} first.`)
      );
    case 'tdr-overrun':
      return (
        'TDR is written while it is still full, so the word before is lost. ' +
        (isProgram
          ? 'Use `send`, or `wait tdr_empty` first.'
          : `Poll \`status\` until ${STATUS_SHOWS.tdrEmpty} first.`)
      );
    case 'step-limit':
      return endlessSequence(system.controller(notice.engine), audience);
    case 'port-mux':
      return wrongSide(notice, audience);
    case 'no-device':
      return noDevice(notice, audience);
    case 'empty-read':
      return emptyRead(notice, audience);
    case 'clock-too-fast':
      return tooFast(notice);
    case 'sequencer-error': {
      const { name, selectMasks } = system.target;
      const why =
        notice.cause === 'bad-select'
          ? `is not a mask that ${name} takes. Use ${listed(selectMasks.map(String))}`
          : SEQUENCER_FAILURES[notice.cause][audience];
      return `The sequencer halts: ${opcodeAt(notice, audience)} ${why}.`;
    }
    case 'secure-loop':
      return `Secure mode forbids counted loops, such as ${opcodeAt(notice, audience)}. Unroll it, or repeat the transaction from the host.`;
    case 'ecc-corrected':
      return explainCorrected(notice);
    case 'ecc-uncorrectable':
      return explainUncorrectable(notice, audience);
    case 'locked':
      return explainLocked(notice);
    case 'mapped-read':
      return explainMappedRead(notice, system.target);
  }
}

const PAST_THE_END = `branches past the last opcode. The highest index is ${SLOT_COUNT - 1}`;

const SEQUENCER_FAILURES: Record<
  Exclude<SequencerFailure, 'bad-select'>,
  Record<Audience, string>
> = {
  'no-select': {
    program: 'has no device to shift to. Put a `select` before it',
    registers: 'has no device to shift to. Put a select opcode, such as 0x11, before it',
  },
  'no-n1': {
    program: 'comes with no `shift_n1` since `select`. Put one before it',
    registers: 'comes with no N1 shift (opcode 0x3n) since the select. Put one before it',
  },
  'bad-branch': { program: PAST_THE_END, registers: PAST_THE_END },
};

function opcodeAt(
  { opcode, index }: { opcode: number; index: number },
  audience: Audience,
): string {
  const text = `\`${opcodeText(opcode)}\``;
  return `${audience === 'program' ? text : `${hex(opcode, 2)} (${text})`} at index ${index}`;
}

function wrongSide({ engine, side }: NoticeOf<'port-mux'>, audience: Audience): string {
  const [from, to, operation] =
    side === 'fsi'
      ? (['FSI', 'the processor (PIB)', 'set'] as const)
      : (['the processor (PIB)', 'FSI', 'clear'] as const);
  const [address, bit] = [hex(ROOT_CTRL8[operation]), portMuxBit(engine)];
  const cure =
    audience === 'program'
      ? `\`putcfam ${address}, ${hex(bit)}\``
      : `write ${hex(bit)} to CFAM address ${address}, or ${hexWord({ hi: bit | 0, lo: 0 })} to SCOM address ${hex(ROOT_CTRL8_SCOM[operation])}`;
  return (
    `This transfer comes from ${from}, but the port mux gives engine ${engine} to ${to}, so the ` +
    `device sees none of it. Switch the mux first: ${cure}.`
  );
}

function noDevice({ engine, select }: NoticeOf<'no-device'>, audience: Audience): string {
  const where = audience === 'program' ? '' : ' to the `--board` file';
  return (
    `Engine ${engine} has no device on select ${select}, so every byte received will be 0x00. ` +
    `Choose another, or add one${where}: \`.device stub, engine = ${engine}, select = ${select}\`.`
  );
}

function emptyRead({ command, lostBytes }: NoticeOf<'empty-read'>, audience: Audience): string {
  const problem =
    lostBytes === 0
      ? `The frame ends right after ${command} is sent, before the device has answered.`
      : `The device answers ${command} with ${counted(lostBytes, 'byte')}, but the controller only transmits meanwhile, so nothing is received.`;
  const receive = audience === 'program' ? '`shift_n2`' : 'an N2 shift (opcode 0x4n)';
  return `${problem} Receive the answer with ${receive} in the same frame, before the deselect.`;
}

function tooFast({ device, limitMHz, unitClockMHz, divider }: NoticeOf<'clock-too-fast'>): string {
  return (
    `SCK runs at ${megahertz(sckMHz(unitClockMHz, divider))}, but the ${device} takes at most ` +
    `${megahertz(limitMHz)} and may garble data. Raise the divider (the top 12 bits of ` +
    `\`clock\`) from ${hex(divider, 3)} to ${hex(dividerFor(unitClockMHz, limitMHz), 3)} or more.`
  );
}
