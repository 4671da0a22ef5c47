// npm run editor:install
import { installCodeServer } from './lib/codeServerInstall';
import { script } from './lib/script';

script(installCodeServer);
