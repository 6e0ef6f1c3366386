import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { billMail } from '../support/supplier-mail.ts';
import { Workspace } from '../support/workspace.ts';
import { CAN_INJECT, holdOpen, IS_LONG, runWithFault } from './injector.ts';

const ADD = ['add', 'in'];
const RULES = [
  ['Copy', '--query', 'invoice', '--copy-to', 'out', '--name', '{sender} {name}', '--tag', 'Due'],
  ['File', '--query', 'invoice', '--to', 'Suppliers/{domain}', '--name', '{date} {name}'],
];
const COPIES = { 'Supplier 1 bill.csv': 'Invoice,1', 'Supplier 2 bill.csv': 'Invoice,2' };
const SHORT_SAMPLE = 3;

async function prepare() {
  const workspace = new Workspace();
  for (const number of [1, 2]) workspace.write(`in/${number}.eml`, billMail(number));
  for (const rule of RULES) await workspace.json('rule', 'add', ...rule);
  for (const name of ['library', 'out'])
    cpSync(workspace.path(name), workspace.path(`start/${name}`), { recursive: true });
  return workspace;
}

function reset(workspace) {
  for (const name of ['library', 'out']) {
    rmSync(workspace.path(name), { recursive: true, force: true });
    cpSync(workspace.path(`start/${name}`), workspace.path(name), { recursive: true });
  }
}

const copiesIn = (workspace) =>
  readdirSync(workspace.path('out'))
    .filter((name) => !name.startsWith('.'))
    .map((name) => [name, readFileSync(workspace.path(`out/${name}`), 'utf8')]);

/** Each action has been done, and each once. */
async function expectDone(workspace) {
  const items = await workspace.items();
  const bills = items.filter(({ name }) => name === 'bill.csv').map(({ path, tags }) => [path, tags]);
  expect(bills.sort()).toEqual([
    ['Suppliers/s1.example.com/2026-03-02 Your order 1/2026-03-02 bill.csv', ['Due']],
    ['Suppliers/s2.example.com/2026-03-03 Your order 2/2026-03-03 bill.csv', ['Due']],
  ]);
  expect([workspace.visibleFiles(), workspace.leftovers()]).toEqual([items.map(({ path }) => path).sort(), []]);
  expect(Object.fromEntries(copiesIn(workspace))).toEqual(COPIES);
  const actions = (await workspace.json('history')).lines.map(({ action }) => action);
  for (const action of ['tagged', 'renamed', 'moved'])
    expect(actions.filter((done) => done === action)).toHaveLength(2);
}

describe.runIf(CAN_INJECT)('rules', { timeout: IS_LONG ? 3_600_000 : 600_000 }, () => {
  test.each([{ kind: 'kill' }, { kind: 'kill', noLinks: true }, { kind: 'error' }])(
    'are neither skipped nor repeated by %o',
    async (fault) => {
      const workspace = await prepare();
      const { calls } = await runWithFault(workspace, ADD, fault);
      await expectDone(workspace);

      // Faults while storing have a test of their own, so this starts with the last input's move into place.
      const first = calls.findLastIndex((call) => call.includes('/staging/') && call.includes('Your order'));
      const all = [...calls.keys()].filter(
        (at) => at >= first && (calls[at] !== calls[at - 1] || calls[at] !== calls[at + 1]),
      );
      expect(all.some((at) => calls[at].includes('/out/'))).toBe(true);
      for (const moment of IS_LONG ? all : fc.sample(fc.noBias(fc.constantFrom(...all)), SHORT_SAMPLE)) {
        reset(workspace);
        const struck = await runWithFault(workspace, ADD, { ...fault, at: moment + 1 });
        try {
          // Without hard links a name is claimed by an empty file first.
          for (const [name, text] of copiesIn(workspace)) expect([COPIES[name], fault.noLinks && '']).toContain(text);
          expect(struck.stdout + struck.stderr).not.toMatch(/fault in Intray|\n\s+at /);
          expect((await workspace.json(...ADD)).status).toBe(0);
          await expectDone(workspace);
        } catch (cause) {
          throw new Error(`After a fault at call ${moment + 1}: ${struck.calls[moment]}\n${struck.stderr}`, { cause });
        }
      }
    },
  );
});

test.runIf(CAN_INJECT)('remove --query leaves an open message whole, and takes the rest', async () => {
  const workspace = new Workspace();
  await workspace.json('add', ...[1, 2].map((number) => workspace.write(`${number}.eml`, billMail(number))));
  const before = await workspace.items();
  holdOpen(workspace, `${workspace.library}/${before.find(({ name }) => name === '1.eml').path}`);
  const { status, lines } = await runWithFault(workspace, ['remove', '--query', 'from:supplier'], {});
  expect([status, lines.filter(({ outcome }) => outcome === 'failed').length]).toEqual([1, 1]);
  expect(await workspace.items()).toEqual(before.filter(({ path }) => path.includes('order 1')));
});
