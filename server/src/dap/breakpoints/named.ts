// Function breakpoints (`3`, `read_block:3`, `main`), and those of the Disassembly view.
import { SLOT_COUNT } from '../../hardware/registers';
import type { Global } from '../../language/semantics/names';
import type { Program } from '../../language/program';
import { nearest } from '../../language/suggest';
import { ProcessDriver } from '../../runtime/drivers/process/driver';
import { RAW_NAME } from '../../runtime/host';
import { LISTING_STRIDE, type Listings } from '../listings';
import { RequestError } from '../requestError';
import type { Locator } from './site';

const C_FUNCTION = /^\w+(?:::\w+)*$/;

export function functionLocator(written: string): Locator {
  return (machine) => {
    const wanted = written.trim();
    if (/^\d/.test(wanted)) return { site: { kind: 'opcode', index: opcodeIndex(wanted) } };
    if (!machine) throw new RequestError('The program has not started yet.');
    const { program } = machine;
    const [, name = wanted, part] = /^(.+?)\s*[:[]\s*(.+?)\s*\]?$/.exec(wanted) ?? [];
    const found = program.names.global(name, program.file);
    if (found?.kind === 'routine' && part === undefined) {
      return { site: { kind: 'routine', scope: found.node } };
    }
    if (!found && name !== RAW_NAME && machine.outsideDriver instanceof ProcessDriver) {
      if (C_FUNCTION.test(wanted)) return { site: { kind: 'outside-function', name: wanted } };
    }
    if (found?.kind !== 'sequence' && name !== RAW_NAME) throw unknown(program, name, found);
    const label =
      found?.kind === 'sequence' && program.names.locals.get(found.node)?.get(part ?? '');
    const index = label && label.kind === 'label' ? label.index : opcodeIndex(part ?? '0');
    return { site: { kind: 'opcode', index, name } };
  };
}

function opcodeIndex(written: string): number {
  const index = Number(written);
  if (Number.isInteger(index) && index >= 0 && index < SLOT_COUNT) return index;
  throw new RequestError(
    `An opcode index is 0 to ${SLOT_COUNT - 1}, or a label, not \`${written}\`.`,
  );
}

function unknown({ names, file }: Program, name: string, found: Global | undefined): RequestError {
  if (found)
    return new RequestError(`\`${name}\` is a ${found.kind}, and has no opcodes to stop at.`);
  const stoppable = names.globalsSeenFrom(file).filter(({ kind }) => kind !== 'constant');
  const meant = nearest(
    name,
    stoppable.map((definition) => definition.name.text),
  );
  const advice = meant
    ? `Did you mean \`${meant}\`?`
    : 'Give one, or an opcode index such as `3` or `read_block:3`.';
  return new RequestError(`No routine or sequence is named \`${name}\`. ${advice}`);
}

export function instructionLocator(listings: Listings, address: number): Locator {
  return () => {
    const [number, index] = [Math.floor(address / LISTING_STRIDE), address % LISTING_STRIDE];
    const listing = listings.numbered(number);
    if (!(index >= 0 && index < SLOT_COUNT) || (number !== 0 && !listing)) {
      throw new RequestError('No opcode of this run is at this address.');
    }
    const name = listing && (listing.assembly?.name ?? RAW_NAME);
    return { site: { kind: 'opcode', index, name, seq: listing?.seq } };
  };
}
