import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CAN_INJECT, IS_LONG, runWithFault } from './injector.ts';
import { JOB_NAMES, Job } from './jobs.ts';

const KILLS_A_JOB = IS_LONG ? 200 : 4;
const SHORT_SAMPLE = 2;
const timeout = IS_LONG ? 3_600_000 : 600_000;

const fractions = (count) => fc.sample(fc.noBias(fc.nat(999_999)), count).map((value) => value / 1e6);

/** Of a run of equal calls, such as the pages of one commit, the first and the last stand for all. */
const distinctAmong = (calls) =>
  [...calls.keys()].filter((at) => calls[at] !== calls[at - 1] || calls[at] !== calls[at + 1]);

/** Strikes the job's system calls in turn, or `every` so many of them. The short run takes a seeded few. */
async function strikeInTurn(name, { every = 1, ...fault }, check = () => {}) {
  const run = (job, at) => runWithFault(job.workspace, job.args, { ...fault, at });
  const { job, rehearsal } = await Job.prepare(name, run);
  const distinct = distinctAmong(rehearsal.calls);
  expect(distinct.length).toBeGreaterThan(3);

  const moments = IS_LONG
    ? distinct.filter((_, index) => index % every === 0)
    : fractions(SHORT_SAMPLE).map((fraction) => distinct[Math.floor(fraction * distinct.length)]);
  for (const moment of moments) {
    const result = await run(job, moment + 1);
    try {
      check(result);
      await job.judge(result);
    } catch (error) {
      throw new Error(
        `After a fault at call ${moment + 1}: ${result.calls[moment]}\n${result.stdout}${result.stderr}`,
        { cause: error },
      );
    }
  }
}

/** A run may survive the fault. If it does not, it ends in good order and says why. */
const explained = (cause) => (result) => {
  expect([0, 1]).toContain(result.status);
  const output = result.stdout + result.stderr;
  expect(output).not.toMatch(/fault in Intray|\n\s+at /);
  if (result.status === 1) expect(output).toMatch(cause);
};

describe.runIf(CAN_INJECT).each(JOB_NAMES)('%s', { timeout }, (name) => {
  test('killed at random moments', async () => {
    const timed = async (run) => {
      const started = performance.now();
      return Object.assign(await run(), { milliseconds: performance.now() - started });
    };
    const { job, rehearsal } = await Job.prepare(name, (job) => timed(() => job.workspace.json(...job.args)));
    const idle = await timed(() => job.workspace.run(['--version']));

    // A run that ends before its moment does not count, and the later moments come sooner.
    let span = rehearsal.milliseconds;
    for (const fraction of fractions(KILLS_A_JOB)) {
      for (let killed = false; !killed; ) {
        const { child, finished } = job.workspace.start([...job.args, '--json']);
        const startUp = Math.min(idle.milliseconds * 0.8, span / 2);
        await Promise.race([finished, setTimeout(startUp + fraction * (span - startUp))]);
        child.kill('SIGKILL');
        const result = await finished;
        killed = result.signal === 'SIGKILL';
        span *= killed ? 1.01 : 0.85;
        await job.judge(result);
      }
    }
  });

  test('killed before each system call', () => strikeInTurn(name, { kind: 'kill' }));

  test('killed where there are no hard links', () => strikeInTurn(name, { kind: 'kill', noLinks: true, every: 2 }));

  test('an I/O error at each system call', () => strikeInTurn(name, { kind: 'error' }, explained(/Could not|failed/)));

  test('a disk that fills up', () =>
    strikeInTurn(name, { kind: 'full', every: 4 }, explained(/disk is full|disk reported|not allowed/)));

  test('a disk that turns read-only', () =>
    strikeInTurn(name, { kind: 'read-only', every: 4 }, explained(/not allowed|disk reported/)));

  test('files that are briefly locked do not stop it', async () => {
    const { job } = await Job.prepare(name, (job) => job.workspace.json(...job.args));
    const result = await runWithFault(job.workspace, job.args, { kind: 'locked', noLinks: true });
    expect(result.calls).toContainEqual(expect.stringMatching(name === 'empty-trash' ? /^unlink .*trash/ : /^rename /));
    expect(result.status, result.stdout + result.stderr).toBe(0);
    await job.judge(result);
  });
});
