// Test results as JUnit XML, which CI services read.

export interface JUnitProblem {
  /** A `failure` is a test that ran and failed. An `error` is a problem that no test got to. */
  readonly kind: 'failure' | 'error';
  readonly code: string;
  readonly message: string;
  readonly detail: string;
}

export interface JUnitCase {
  readonly title: string;
  readonly line: number;
  readonly seconds: number;
  readonly problem?: JUnitProblem;
  readonly output: readonly string[];
}

export interface JUnitSuite {
  readonly file: string;
  readonly cases: readonly JUnitCase[];
}

export function junitXml(suites: readonly JUnitSuite[]): string {
  const all = suites.flatMap(({ cases }) => cases);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'spiseq', ...totals(all) })}>`,
    ...suites.flatMap(({ file, cases }) => [
      `  <testsuite${attributes({ name: file, ...totals(cases) })}>`,
      ...withDistinctTitles(cases).flatMap((one) => caseLines(one, file)),
      '  </testsuite>',
    ]),
    '</testsuites>',
    '',
  ].join('\n');
}

/** CI services merge cases of one name, so a failure could hide behind its namesake. */
function withDistinctTitles(cases: readonly JUnitCase[]): JUnitCase[] {
  const taken = new Set(cases.map(({ title }) => title));
  const latest = new Map<string, number>();
  return cases.map((one) => {
    let number = (latest.get(one.title) ?? 0) + 1;
    while (number > 1 && taken.has(`${one.title} (${number})`)) number++;
    latest.set(one.title, number);
    return number === 1 ? one : { ...one, title: `${one.title} (${number})` };
  });
}

function caseLines({ title, line, seconds, problem, output }: JUnitCase, file: string): string[] {
  const about = attributes({ name: title, classname: file, file, line, time: seconds.toFixed(3) });
  const lines = [`    <testcase${about}>`];
  if (problem) {
    const { kind, code, message, detail } = problem;
    lines.push(`      <${kind}${attributes({ type: code, message })}>${escaped(detail)}</${kind}>`);
  }
  if (output.length > 0) lines.push(`      <system-out>${escaped(output.join('\n'))}</system-out>`);
  return [...lines, '    </testcase>'];
}

function totals(cases: readonly JUnitCase[]): Record<string, string | number> {
  return {
    tests: cases.length,
    failures: cases.filter(({ problem }) => problem?.kind === 'failure').length,
    errors: cases.filter(({ problem }) => problem?.kind === 'error').length,
    time: cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  };
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value)).replaceAll('\n', '&#10;')}"`)
    .join('');
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

/** XML 1.0 cannot hold most control characters, not even as entities. */
function escaped(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => ENTITIES[character]!)
    .replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '\uFFFD');
}
