import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { buildSamples, OFFER, REPORT, SAMPLE_PASSWORD } from '../../support/samples.ts';
import { Workspace } from '../../support/workspace.ts';

const FOLDER = resolve('test/samples');

test('the samples are what their generator makes (INTRAY_WRITE_SAMPLES=1 rewrites them)', () => {
  const samples = buildSamples();
  if (process.env.INTRAY_WRITE_SAMPLES) for (const name in samples) writeFileSync(join(FOLDER, name), samples[name]);
  expect(Object.fromEntries(readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name))]))).toEqual(
    samples,
  );
});

test('the samples unpack, and the blob waits for its password', async () => {
  const workspace = new Workspace();
  expect((await workspace.json('add', FOLDER)).status).toBe(0);
  const blob = (await workspace.items()).find(({ status }) => status === 'locked');
  await workspace.json('unlock', blob.id, '--password-file', workspace.write('password.txt', SAMPLE_PASSWORD));

  const items = await workspace.items();
  expect(items.map(({ path, status }) => [path.split('/').at(-1), status])).toEqual(
    [
      'Minutes.eml',
      'minutes.txt',
      'Offer for March.msg',
      'offer.pdf',
      'FW Price list.msg',
      'prices.csv',
      'report.pdf.enc',
      'report.pdf',
    ].map((name) => [name, 'ok']),
  );
  expect([workspace.read(items[3]), workspace.read(items[7])]).toEqual([OFFER, REPORT]);
});
