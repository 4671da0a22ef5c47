// npm run windows:install
import { script } from './lib/script';
import { installWindowsNode } from './lib/wine';

script(installWindowsNode);
