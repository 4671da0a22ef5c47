// A logic analyser for the waveform's SVG paths.

function edges(path: string) {
  const start = { x: -Infinity, high: path.startsWith('M0 0') };
  const later = Array.from(path.matchAll(/H([-\d.]+)V(\d+)/g), ([, x, y]) => ({
    x: Number(x),
    high: y === '0',
  }));
  return [start, ...later];
}

/** The bytes on the data lines, in hex, read as SCK rises while CS is low. */
export function sampled(lines: Record<string, string>) {
  const isHigh = (line: string, x: number) =>
    edges(lines[line]).findLast((edge) => edge.x < x)!.high;
  const clocks = edges(lines.sck).filter(({ x, high }) => high && !isHigh('cs', x));
  const read = (line: string) => {
    const bits = clocks.map(({ x }) => Number(isHigh(line, x))).join('');
    return bits.replace(/.{4}/g, (nibble) => parseInt(nibble, 2).toString(16));
  };
  return { mosi: read('mosi'), miso: read('miso') };
}
