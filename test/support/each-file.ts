import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

fc.configureGlobal({ seed: Number(process.env.INTRAY_SEED ?? 1) });

// The failures that tests provoke stay out of the developer's own log.
const log = join(tmpdir(), `intray-test-${crypto.randomUUID()}.log`);
process.env.INTRAY_LOG = log;
afterAll(() => {
  for (const path of [log, `${log}.old`]) rmSync(path, { force: true });
});
