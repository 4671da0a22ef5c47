// `test --coverage`, for a terminal and for `--json`.
import type { Program } from '../language/program';
import type { JsonCoverage } from '../protocol/report';
import type { Coverage } from '../runtime/coverage';
import { jsonPlace } from './diagnostics';
import { shownPath } from './terminal';

/** For each of the user's files, included ones too. */
export function jsonCoverage(coverage: Coverage, programs: readonly Program[]): JsonCoverage[] {
  const files = programs.flatMap(({ sources }) =>
    sources.all.filter((file) => !sources.libraries.has(file)),
  );
  return [...new Set(files)].map((file) => {
    const { statements, definitions } = coverage.of(file);
    return {
      file: shownPath(file.path),
      statements: statements.map(({ place, count, branches }) => ({
        ...jsonPlace(place),
        count,
        branches: branches && [...branches],
      })),
      definitions: definitions.map(({ name, place, count }) => ({
        name,
        ...jsonPlace(place),
        count,
      })),
    };
  });
}

export function coverageLine({ file, statements }: JsonCoverage): string {
  if (statements.length === 0) return `${file}: it has no routine or sequence for tests to cover`;
  const ran = (items: readonly { count: number }[]): string =>
    `${items.filter(({ count }) => count > 0).length} of ${items.length}`;
  const branches = statements.flatMap((statement) => statement.branches ?? []);
  return `${file}: the tests ran ${ran(statements)} statements and opcodes, and ${ran(branches)} branches`;
}
