// Each sequence that the user has seen gets addresses of its own, since editors cache disassembly
// by address. One that was written as a raw number also gets a source.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex, hexDigits, hexWord } from '../hardware/notation';
import { opcodesOf, opcodeText } from '../hardware/opcodes';
import { Offset } from '../hardware/registers';
import { eccModeOf } from '../hardware/shift';
import { sameWord, ZERO, type Word } from '../hardware/word';
import type { Assembly } from '../language/sequences/assembly';
import { disassemble, type Disassembly } from '../language/sequences/disassembler';
import { RAW_NAME } from '../runtime/host';
import type { Machine } from '../runtime/machine';
import type { Client } from './client';
import type { SourceLocation, EditorSources } from './sources';

/** An address is a listing's number times this, plus an index. Number 0 means any sequence. */
export const LISTING_STRIDE = 0x100;

export interface Listing {
  /** This is also the `sourceReference` of its generated source. */
  readonly number: number;
  readonly seq: Word;
  /** Absent for a sequence that was written raw. */
  assembly: Assembly | undefined;
  readonly generated: Disassembly;
}

export class Listings {
  private readonly byContent = new Map<string, Listing>();
  private readonly all: Listing[] = [];

  constructor(
    private readonly client: Client,
    private readonly sources: EditorSources,
  ) {}

  /** The listing of the sequence that the engine holds now. */
  on(machine: Machine, engine: number): Listing {
    const controller = machine.system.controller(engine);
    const [seq, mm] = [controller.peek(Offset.seq), controller.peek(Offset.mm)];
    const assembly = machine.loadedOn(engine);
    const generated = disassemble({
      name: RAW_NAME,
      seq,
      counter: controller.peek(Offset.counter),
      mm: sameWord(mm, ZERO) ? undefined : mm,
      ecc: eccModeOf(controller.peek(Offset.clock)),
    });
    const content = assembly ? `${assembly.name} ${hexWord(seq)}` : generated.source;
    const listing = this.byContent.get(content) ?? {
      number: this.all.length + 1,
      seq,
      assembly,
      generated,
    };
    // After a restart, the same opcodes may stand on other lines.
    listing.assembly = assembly;
    this.byContent.set(content, (this.all[listing.number - 1] = listing));
    return listing;
  }

  numbered(number: number): Listing | undefined {
    return this.all[number - 1];
  }

  /** It gives the first column. An editor would mark any other, and cover the opcode's inlay hint. */
  locate({ assembly, number, seq, generated }: Listing, index: number): SourceLocation {
    const { firstLine, firstColumn: column } = this.client;
    if (assembly) return { ...this.sources.locate(assembly.placeOf(index)), column };
    return {
      source: { name: `${hexWord(seq)}.spiseq`, sourceReference: number, origin: 'disassembled' },
      line: firstLine + generated.slotLines[index]!,
      column,
    };
  }

  instruction(listing: Listing, index: number): Omit<Instruction, 'address'> {
    const byte = opcodesOf(listing.seq)[index]!;
    const { source, line } = this.locate(listing, index);
    return {
      instructionBytes: hexDigits(byte, 2),
      instruction: opcodeText(byte),
      symbol: listing.assembly?.name ?? RAW_NAME,
      location: source,
      line,
    };
  }
}

type Instruction = DebugProtocol.DisassembledInstruction;

export function addressOf(listingNumber: number, index: number): string {
  return hex(listingNumber * LISTING_STRIDE + index, 4);
}
