#!/usr/bin/env node
import { keepHeapSmall } from './memory.js';
import { run } from './run.js';

process.stderr.on('error', () => {}); // a closed standard error is no reason to stop
keepHeapSmall();
process.exitCode = await run(process.argv.slice(2), process.stdout, process.stderr);
