#!/usr/bin/env node
import path from 'node:path';
import { compileBundle } from '../node/codeCache';

type Bundle = (load: NodeJS.Require, folder: string) => void;

(compileBundle(path.join(__dirname, 'commands.js')).runInThisContext() as Bundle)(
  require,
  __dirname,
);
