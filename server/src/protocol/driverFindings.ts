// How the debug adapter tells the extension what it finds in a C driver, for the Problems view.
import type { JsonDiagnostic } from './report';

export const DRIVER_FINDINGS = 'spiseq/driverFindings';

/** All the findings of the run so far. Their files are absolute paths. */
export interface DriverFindings {
  diagnostics: JsonDiagnostic[];
}
