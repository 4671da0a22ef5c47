// npm run build [-- cli extension webview]
import { BUNDLE_NAMES, buildBundles } from './lib/bundles';
import { script } from './lib/script';

script((names) => buildBundles(names.length > 0 ? names : BUNDLE_NAMES));
