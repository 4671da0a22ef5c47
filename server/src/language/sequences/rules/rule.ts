import type { Assembly } from '../assembly';
import type { DiagnosticCode } from '../../codes';
import type { Fix } from '../../diagnostic';
import type { Flow } from '../flow';

export interface Finding {
  /** The opcode that it is about. */
  readonly index: number;
  readonly message: string;
}

/** One thing that can be wrong with a sequence. It sees register values, and no source. */
export interface Rule {
  readonly code: DiagnosticCode;
  /** It may find the same opcode on several paths. The first finding stands. */
  check(flow: Flow): Iterable<Finding>;
  fix?(assembly: Assembly, index: number, flow: Flow): Fix | undefined;
}
