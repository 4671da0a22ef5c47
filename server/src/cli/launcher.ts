#!/usr/bin/env node
// From version 22.1 on, Node can keep compiled code between runs. That applies only to the files
// that it loads afterwards, so the commands are in a bundle of their own.
import nodeModule from 'node:module';

(nodeModule as { enableCompileCache?: () => void }).enableCompileCache?.();
void import('./main');
