import { createCipheriv } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { bareBlob, IV, KEY, noise } from '../../../support/blob-fixture.ts';
import { startS3 } from '../../../support/s3-server.ts';
import { Workspace } from '../../../support/workspace.ts';

const PLAIN = '%PDF-1.7\nThe report.';

async function withEncryptedObject() {
  const [s3, workspace, dataKey] = [await startS3(), new Workspace(), noise(32, 'data key')];
  onTestFinished(s3.close);
  const wrapper = createCipheriv('aes-256-ecb', KEY, null);
  const wrapped = Buffer.concat([wrapper.update(dataKey), wrapper.final()]).toString('base64');
  s3.put('in/report.pdf', bareBlob(Buffer.from(PLAIN), dataKey, IV));
  s3.put('in/report.pdf.instruction', JSON.stringify({ 'x-amz-key': wrapped, 'x-amz-iv': IV.toString('base64') }));
  const add = async (key, ...flags) =>
    (await workspace.run(['add', `s3://scans/${key}`, '--no-text', '--json', ...flags], { env: s3.env })).lines;
  return { s3, workspace, add, key: ['--key-file', workspace.write('master', KEY)] };
}

test.each(['in/report.pdf', 'in/'])('%s opens by its instruction file, and is never stored as it is', async (given) => {
  const { workspace, add, key } = await withEncryptedObject();
  expect(await add(given)).toMatchObject([{ error: { message: expect.stringContaining('master key') } }]);
  expect(await add(given, ...key)).toMatchObject([{ outcome: 'stored' }]);
  expect((await workspace.items()).map((item) => `${workspace.read(item)}`)).toEqual([PLAIN]);
});

test('under a prefix, other keys may lie between the two, and a file that only has the suffix is stored', async () => {
  const { s3, workspace, add, key } = await withEncryptedObject();
  const others = ['report.pdf copy.txt', 'report.pdf.csv', 'setup', 'setup.instruction', 'z.instruction'];
  for (const name of others) s3.put(`in/${name}`, `This is the text of ${name}.`);
  await add('in/', ...key);
  const items = await workspace.items();
  expect(items.map(({ name }) => name)).toEqual(['report.pdf', ...others]);
  expect(`${workspace.read(items[0])}`).toBe(PLAIN);
  expect(s3.requests.filter((request) => request.key === 'in/report.pdf.csv.instruction')).toEqual([]);
});

test('an instruction file that is damaged, missing or of a later client stores nothing', async () => {
  const { s3, workspace, add, key } = await withEncryptedObject();
  const codes = async () => (await add('in/', ...key)).map(({ error }) => error?.code);
  s3.put('in/report.pdf.instruction', '{"x-amz-key":"AAA');
  expect(await codes()).toEqual(['damaged']);
  s3.put('in/report.pdf.instruction', '{"x-amz-key-v2":"AAAA"}');
  expect(await codes()).toEqual(['refused']);
  s3.reset().put('in/report.pdf', noise(32), { 'x-amz-unencrypted-content-length': '20' });
  expect(await codes()).toEqual(['bad-key']);
  expect(workspace.visibleFiles()).toEqual([]);
});
