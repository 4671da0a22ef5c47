// Hostboot's scan trace: `3.14159|SCAN|TRACE : PUTSCOM : pu:k0:n0:s0:p00 : ADDRESS VALUE`.
import { numberOf } from '../../hardware/word';
import { FormatError } from '../formatError';
import {
  bareHexWord,
  printedWord,
  type LineAccess,
  type LogFormat,
  type LogSink,
} from './logFormat';
import { placeOfOperand, processorOfTarget } from './scomCommands';

const TITLE = "Hostboot's scan trace";

const TRACE = /\bTRACE\s*:\s*(GET|PUT|MOD)(SCOM|CFAM)(\w*)(.*)/i;
/** Old versions trace both the start and the end of each access. */
const DETAILS = /^\s*:\s*(?:(START|END)\s*:\s*)?(\S+)\s+:\s+(\w+)(?:\s+(\w+))?(?:\s+(\w+))?/i;
const FAILURE = /(get|put)(scom|cfam)\w{0,12}\s+failed\s+-\s+target\s+(\S+),\s+addr\s+(\w+)/i;

export const HOSTBOOT_TRACE: LogFormat = {
  examples: { [TITLE]: 'TRACE : PUTSCOM : pu:k0:n0:s0:p00 : 00000000000C0047 1134481000000000' },
  reader(sink) {
    const reader = new HostbootReader(sink);
    return (text) => (reader.readTrace(text) || reader.readFailure(text) ? TITLE : undefined);
  },
};

class HostbootReader {
  /** The trace of a failed access follows the failure, and looks as if all had gone well. */
  private failed: LineAccess | undefined;

  constructor(private readonly sink: LogSink) {}

  readTrace(text: string): boolean {
    const [, verb, space = '', variant = '', rest = ''] = TRACE.exec(text) ?? [];
    if (!verb) return false;
    const [, phase, target = '', address, value, mask] = DETAILS.exec(rest) ?? [];
    if (phase?.toUpperCase() === 'START') return true;
    const access = this.accessOf(verb, space, target, address);
    const { failed } = this;
    this.failed = undefined;
    if (!access || (failed?.address === access.address && failed.kind === access.kind)) return true;
    if (verb.toUpperCase() === 'MOD') throw new FormatError('A CFAM modify cannot be followed.');
    this.sink.access({
      kind: access.kind,
      route: access.route,
      address: access.address,
      processor: access.processor,
      value: printedWord(value, access.route === 'cfam' ? 8 : 16),
      mask: variant.toUpperCase() === 'MASK' ? printedWord(mask) : undefined,
    });
    return true;
  }

  readFailure(text: string): boolean {
    const [evidence, verb = '', space = '', target = '', address] = FAILURE.exec(text) ?? [];
    if (!evidence) return false;
    this.failed = this.accessOf(verb, space, target, address);
    if (this.failed) this.sink.access(this.failed).fail(evidence);
    return true;
  }

  /** Returns nothing for a chip that is not a processor. */
  private accessOf(
    verb: string,
    space: string,
    target: string,
    operand: string | undefined,
  ): LineAccess | undefined {
    const { route, address } = placeOfOperand(space, numberOf(bareHexWord(operand)));
    const processor = processorOfTarget(target);
    if (processor === undefined) return void this.sink.otherUnit();
    return { kind: verb.toUpperCase() === 'GET' ? 'read' : 'write', route, address, processor };
  }
}
