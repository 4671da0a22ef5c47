// Test results as JUnit XML, which CI services read.

export interface JUnitCase {
  readonly title: string;
  readonly line: number;
  readonly seconds: number;
  readonly failure?: { readonly code: string; readonly message: string; readonly detail: string };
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
      ...cases.flatMap((one) => caseLines(one, file)),
      '  </testsuite>',
    ]),
    '</testsuites>',
    '',
  ].join('\n');
}

function caseLines({ title, line, seconds, failure, output }: JUnitCase, file: string): string[] {
  const about = attributes({ name: title, classname: file, file, line, time: seconds.toFixed(3) });
  const lines = [`    <testcase${about}>`];
  if (failure) {
    const { code, message, detail } = failure;
    lines.push(`      <failure${attributes({ type: code, message })}>${escaped(detail)}</failure>`);
  }
  if (output.length > 0) lines.push(`      <system-out>${escaped(output.join('\n'))}</system-out>`);
  return [...lines, '    </testcase>'];
}

function totals(cases: readonly JUnitCase[]): Record<string, string | number> {
  return {
    tests: cases.length,
    failures: cases.filter(({ failure }) => failure).length,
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
