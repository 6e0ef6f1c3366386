import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CATALOGUE_FILE } from '../../../../../electron/engine/layout.ts';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { openEngine } from '../../../../support/open-engine.ts';

test('a circular to 5,000 people with 1,000 attachments keeps the catalogue small, and to: finds them', async () => {
  const { add, run, close, inLibrary } = openEngine();
  const to = Array.from({ length: 5000 }, (_, index) => `Member ${index} <member${index}@example.com>`);
  const notes = Array.from({ length: 999 }, (_, index) => ({ name: `note${index}.txt`, bytes: `Note ${index}` }));
  const inner = buildEml({ to: 'Legal <legal@example.com>', attachments: [{ name: 'inner.txt', bytes: 'Inner' }] });
  await add('circular.eml', buildEml({ to, attachments: [...notes, { name: 'forwarded.eml', bytes: inner }] }));
  await add('other.eml', buildEml({ subject: 'Other', attachments: [{ name: 'other.txt', bytes: 'Other' }] }));
  await run('read-text');

  const found = async (query) => Array.from(await run('list', { query }), ({ name }) => name);
  for (const query of ['to:member4999', 'to:"Member 77"', 'to:member12@example.com']) {
    expect(await found(query), query).toHaveLength(1 + notes.length);
    expect(await found(`${query} name:note998`), query).toEqual(['note998.txt']);
    expect(await found(`-${query} type:txt`), query).toEqual(['other.txt', 'inner.txt']);
  }
  expect(await found('from:accounts name:note998')).toEqual(['note998.txt']);
  expect(await found('to:legal')).toEqual(['inner.txt', 'forwarded.eml']);
  await close();
  expect(statSync(inLibrary(CATALOGUE_FILE)).size).toBeLessThan(10e6);
});
