import { expect, test } from 'vitest';
import { describeJob } from '../../../renderer/activity/describe-job.ts';
import { formatAsOn } from '../../../renderer/format.ts';

formatAsOn({ platform: 'linux', locale: 'en-US' });

const BEGUN = { progress: null, perSecond: null, secondsLeft: null, inputsDone: 0, inputsTotal: null };
const reading = (done, secondsLeft) => ({
  ...BEGUN,
  progress: { source: 'all.zip', unit: 'bytes', done, total: 50e6 },
  perSecond: 2e6,
  secondsLeft,
});

test.for([
  ['Working…', BEGUN],
  ['20 MB of 50 MB · 2 MB/s · 15 seconds left', reading(20e6, 15)],
  ['50 MB of 50 MB · Finishing…', reading(50e6, 0)],
  ['Clearing: 2 of 5 steps', { ...reading(0, 30), progress: { source: 'Clearing', unit: 'steps', done: 2, total: 5 } }],
  ['3 of 9 files', { ...reading(50e6, null), perSecond: null, inputsDone: 3, inputsTotal: 9 }],
])('a job says %s', ([text, job]) => {
  expect(describeJob(job)).toBe(text);
});
