// npm run grammar
import { generateParser } from './lib/parser';
import { script } from './lib/script';

script(generateParser);
