// The native libraries. A new one is a file here, a line in this list, and a line in the language's
// `LIBRARIES`. A new routine is only a row in its library.
import { BMC_LIBRARY } from './bmc';
import type { NativeLibrary, NativeRoutine } from './native';
import { OCC_LIBRARY } from './occ';
import { SEEPROM_MAPPED_CLOCK } from './seeprom';
import { SYSTEM_LIBRARY } from './system';

export const NATIVE_LIBRARIES: readonly NativeLibrary[] = [
  SYSTEM_LIBRARY,
  OCC_LIBRARY,
  BMC_LIBRARY,
];

/** The shipped libraries share one namespace, so the name is enough. */
export function nativeRoutineNamed(name: string): NativeRoutine | undefined {
  const all = [...NATIVE_LIBRARIES.flatMap(({ routines }) => routines), SEEPROM_MAPPED_CLOCK];
  return all.find((row) => row.name === name);
}
