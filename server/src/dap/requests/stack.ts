// Where the run stands, and why.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Offset, SLOT_COUNT } from '../../hardware/registers';
import { sameWord, ZERO } from '../../hardware/word';
import { describePlace } from '../../language/textFile';
import { isIdleState } from '../../simulator/spi/controllerState';
import { THREAD_ID } from '../client';
import { engineOf, type StackFrame } from '../frames';
import { addressOf, LISTING_STRIDE } from '../listings';
import { RequestError, wholeNumber } from '../requestError';
import type { Session } from '../session';
import type { StackHandlers } from './handlers';

const MOST_INSTRUCTIONS = 10_000;

/**
 * A client must get as many rows as it asks for. VS Code leaves out one whose address does not
 * parse. Up to version 1.100 it keeps those at `-1`, which spoils its search by address.
 */
const PADDING: DebugProtocol.DisassembledInstruction = {
  address: 'none',
  instruction: '',
  presentationHint: 'invalid',
};

export function stackRequests(session: Session): StackHandlers {
  const { listings, client } = session;
  return {
    threads: () => ({ threads: [{ id: THREAD_ID, name: 'Host and sequencer' }] }),

    stackTrace({ startFrame = 0, levels }) {
      const { frames } = session;
      const wanted = frames.slice(startFrame, levels ? startFrame + levels : undefined);
      const stackFrames = wanted.map((frame) => stackFrame(session, frame));
      return { stackFrames, totalFrames: frames.length };
    },

    source({ source, sourceReference }) {
      const listing = listings.numbered(source?.sourceReference ?? sourceReference);
      if (!listing)
        throw new RequestError('This source is not one that the debugger has generated.');
      return { content: listing.generated.source };
    },

    disassemble(args) {
      const count = wholeNumber(args.instructionCount, 'instructionCount', 0);
      if (count > MOST_INSTRUCTIONS)
        throw new RequestError(`Ask for at most ${MOST_INSTRUCTIONS} rows.`);
      const reference = Number(args.memoryReference);
      if (!Number.isInteger(reference))
        throw new RequestError('Only a sequence can be disassembled.');
      const number = Math.floor(reference / LISTING_STRIDE);
      const { machine, frame } = session.contextOf();
      const listing =
        number === 0 ? listings.on(machine, engineOf(machine, frame)) : listings.numbered(number);
      const first =
        (reference % LISTING_STRIDE) + (args.offset ?? 0) + (args.instructionOffset ?? 0);
      const instructions = Array.from({ length: count }, (_, row) => {
        const index = first + row;
        if (!listing || !(index >= 0 && index < SLOT_COUNT)) return PADDING;
        return { address: addressOf(number, index), ...listings.instruction(listing, index) };
      });
      return { instructions };
    },

    exceptionInfo() {
      const diagnostic = session.stop?.diagnostic;
      if (!diagnostic) throw new RequestError('The run has not stopped for an error or a warning.');
      const { code, message, related = [] } = diagnostic;
      const notes = related.map(({ place, message }) => {
        const where = describePlace(place, client.source(place.file.path).name);
        return `${message.replace(/\.$/, '')}: ${where}`;
      });
      const details = { message, typeName: code, stackTrace: notes.join('\n') || undefined };
      return { exceptionId: code, description: message, breakMode: 'always', details };
    },
  };
}

function stackFrame(session: Session, frame: StackFrame): DebugProtocol.StackFrame {
  const { machine, listings, sources } = session;
  const { id, name, statement: place, slot } = frame;
  const engine = engineOf(machine, frame);
  const controller = machine.system.controller(engine);
  const isEmpty = sameWord(controller.peek(Offset.seq), ZERO);
  const listing = slot || !isEmpty ? listings.on(machine, engine) : undefined;
  // A host frame points to where the sequencer will go on, so that it has a Disassembly view too.
  const index =
    slot?.index ?? (isIdleState(controller.state.sequencer) ? 0 : controller.state.index);
  const location = listing && slot ? listings.locate(listing, index) : sources.locate(place);
  const file = slot ? listing?.assembly?.sequence.file : place.file;
  // With library frames de-emphasized, the editor shows the error on the user's own line.
  if (session.stop?.diagnostic && file && machine.program.sources.libraries.has(file)) {
    location.source.presentationHint = 'deemphasize';
  }
  return {
    id,
    name: slot ? machine.slotName(engine, index) : name,
    ...location,
    instructionPointerReference: listing && addressOf(listing.number, index),
  };
}
