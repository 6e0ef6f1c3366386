#!/usr/bin/env node
import { join } from 'node:path';
import { requireWithCodeCache } from './code-cache.ts';

const program: typeof import('./program.ts') = requireWithCodeCache(join(__dirname, 'program.cjs'));

void program.runCommandLine(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
