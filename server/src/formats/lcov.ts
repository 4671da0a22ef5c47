// Coverage as an LCOV tracefile, which genhtml and CI services read.
import type { JsonCoverage } from '../protocol/report';

export function lcovOf(files: readonly JsonCoverage[]): string {
  return files.flatMap(recordOf).join('\n') + '\n';
}

function recordOf({ file, statements, definitions }: JsonCoverage): string[] {
  const counts = new Map<number, number>();
  for (const { line, count } of statements)
    counts.set(line, Math.max(count, counts.get(line) ?? 0));
  const lines = [...counts].sort(([a], [b]) => a - b).map(([line, count]) => ({ line, count }));
  const branches = statements.flatMap(({ line, count: reached, branches = [] }) =>
    branches.map(({ count }, way) => ({ line, way, count, reached })),
  );
  return [
    'TN:',
    `SF:${oneLine(file)}`,
    ...definitions.map(({ line, name }) => `FN:${line},${oneLine(name)}`),
    ...definitions.map(({ count, name }) => `FNDA:${count},${oneLine(name)}`),
    ...totals('FN', definitions),
    ...branches.map(
      ({ line, way, count, reached }) => `BRDA:${line},0,${way},${reached > 0 ? count : '-'}`,
    ),
    ...totals('BR', branches),
    ...lines.map(({ line, count }) => `DA:${line},${count}`),
    ...totals('L', lines),
    'end_of_record',
  ];
}

/** How many were found, and how many of those were hit. */
function totals(prefix: string, items: readonly { count: number }[]): string[] {
  return [
    `${prefix}F:${items.length}`,
    `${prefix}H:${items.filter(({ count }) => count > 0).length}`,
  ];
}

/** The format has no escapes, so a line break in a name would start a new entry. */
function oneLine(text: string): string {
  return text.replace(/[\r\n]/g, ' ');
}
