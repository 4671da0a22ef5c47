// What the parts of a replay share.
import type { DiagnosticCode } from '../../../language/codes';
import type { System } from '../../../simulator/system';
import type { Host } from '../../host';
import type { RegisterLog } from './registerLog';
import type { LogState } from './state';
import type { LogSurvey } from './survey';

export interface ReplayContext {
  readonly log: RegisterLog;
  readonly survey: LogSurvey;
  readonly state: LogState;
  readonly system: System;
  readonly host: Host;
  /** At the line of the current entry. `related` is another line that has a part in it. */
  report(code: DiagnosticCode, message: string, related?: RelatedLine): void;
}

export interface RelatedLine {
  readonly line: number;
  readonly message: string;
}
