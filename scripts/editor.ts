// npm run editor [-- PORT], after packaging: serves the examples to a browser.
import { script } from './lib/script';
import { serveExamples } from './lib/serveExamples';

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new Error(`${text} is not a port. Try: npm run editor -- 8080`);
}

script(([port = '0']) => serveExamples(parsePort(port)));
