import { parsePastedValue } from '../../formats/decode';
import { certainFindings } from '../../formats/rawFindings';
import type { EccMode } from '../../hardware/registers';
import { SEVERITIES } from '../../language/codes';
import { disassemble } from '../../language/sequences/disassembler';
import type { DisasmResult } from '../../protocol/sequenceLiteral';
import { Status } from '../status';
import { printJson, stdout } from '../terminal';

interface Flags {
  readonly counter?: string;
  readonly mm?: string;
  readonly ecc?: EccMode;
  readonly json?: boolean;
}

/** An unquoted value with a space between its halves comes as two arguments. */
export function disasmCommand(seq: readonly string[], { counter, mm, ecc, json }: Flags): number {
  const raw = {
    seq: parsePastedValue(seq.join(' ')),
    counter: counter === undefined ? undefined : parsePastedValue(counter),
    mm: mm === undefined ? undefined : parsePastedValue(mm),
    ecc,
  };
  const { source, slotLines } = disassemble(raw);
  if (json) {
    const diagnostics = certainFindings(raw).map(({ rule: { code }, index, message }) => ({
      line: slotLines[index]! + 1,
      severity: SEVERITIES[code],
      code,
      message,
    }));
    printJson({ source, diagnostics } satisfies DisasmResult);
  } else {
    stdout.write(source);
  }
  return Status.fine;
}
