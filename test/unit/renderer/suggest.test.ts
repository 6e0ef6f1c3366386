import { expect, test } from 'vitest';
import { suggest } from '../../../renderer/search/suggest.ts';

const known = {
  senders: [
    { name: 'Accounts Payable', address: 'pay@acme.example', count: 9 },
    { name: 'Équipe Ventes', address: 'sales@zenith.example', count: 2 },
  ],
  folders: ['Clients', 'Clients/Acme Ltd', 'Clients/Zenith'],
  tags: ['to do', 'acme-2026'],
};

/** `|` marks the caret, before and after. */
const finish = (typed) =>
  suggest(typed.replace('|', ''), typed.indexOf('|'), known).map(({ text, caret }) =>
    [text.slice(0, caret), text.slice(caret)].join('|'),
  );

test.for([
  ['acm|', ['from:pay@acme.example |', 'in:"/Clients/Acme Ltd" |', 'tag:acme-2026 |']],
  ['invoice from:|', ['invoice from:pay@acme.example |', 'invoice from:sales@zenith.example |']],
  ['-from:equi| march', ['-from:sales@zenith.example |march']],
  ['to:"accounts pa|', ['to:pay@acme.example |']],
  ['in:clients/z|', ['in:/Clients/Zenith |']],
  ['(tag:do|)', ['(tag:"to do" |)']],
  ['a|', []],
  ['cme|', []],
  ['acme |', []],
  ['"acme"|', []],
  ['subject:acme|', []],
])('%s', ([typed, expected]) => {
  expect(finish(typed)).toEqual(expected);
});
