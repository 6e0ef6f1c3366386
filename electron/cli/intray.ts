#!/usr/bin/env node
import { runCommandLine } from './program.ts';

void runCommandLine(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
