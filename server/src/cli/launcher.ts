#!/usr/bin/env node
import path from 'node:path';
import { loadBundle } from '../node/bytecode';

loadBundle(path.join(__dirname, 'commands.js'), require);
