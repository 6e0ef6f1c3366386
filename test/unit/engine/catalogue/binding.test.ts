import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { sqliteBinding } from '../../../../electron/engine/catalogue/sqlite/binding.ts';
import { compileBinding } from '../../../../electron/engine/catalogue/sqlite/compile-binding.ts';

/** A package laid out like better-sqlite3, whose build takes a second and hands back its recipe as the binding. */
function miniaturePackage(script = 'node src/compile.cjs') {
  const folder = mkdtempSync(join(tmpdir(), 'intray-binding-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const log = join(folder, 'log');
  for (const name of ['deps', 'lib', 'src', 'cache', 'node_modules/node-addon-api']) {
    mkdirSync(join(folder, name), { recursive: true });
  }
  writeFileSync(join(folder, 'node_modules/node-addon-api/package.json'), '{}');
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ scripts: { 'build-release': script } }));
  writeFileSync(join(folder, 'binding.gyp'), 'defines: NAPI_VERSION=10');
  writeFileSync(
    join(folder, 'src/compile.cjs'),
    `const fs = require('fs');
    fs.appendFileSync(${JSON.stringify(log)}, 'compiled');
    setTimeout(() => fs.cpSync('binding.gyp', 'build/Release/better_sqlite3.node'), 1000);`,
  );
  return { folder, log, cache: join(folder, 'cache'), target: join(folder, 'cache', 'binding.node') };
}

test('the chosen binding loads and has trigram search', () => {
  const database = new Database(':memory:', { nativeBinding: sqliteBinding() });
  database.exec("CREATE VIRTUAL TABLE words USING fts5(word, tokenize=trigram); INSERT INTO words VALUES ('invoice')");
  expect(database.prepare("SELECT word FROM words('voi')").pluck().all()).toEqual(['invoice']);
  database.close();
});

test('processes that race compile once, and each finds the whole binding', async () => {
  const { folder, log, cache, target } = miniaturePackage();
  const racer = `
    const [folder, target] = process.argv.slice(1);
    const { runnerImport } = await import('vite');
    const { module } = await runnerImport('./electron/engine/catalogue/sqlite/compile-binding.ts');
    module.compileBinding(folder, target);
    process.stdout.write((await import('node:fs')).readFileSync(target));`;
  const race = () => promisify(execFile)(process.execPath, ['--input-type=module', '-e', racer, folder, target]);

  for (const { stdout, stderr } of await Promise.all([race(), race(), race()])) {
    expect(stdout).toBe('defines: NAPI_EXPERIMENTAL');
    expect(stderr).toContain('Compiling SQLite');
  }
  expect(readFileSync(log, 'utf8')).toBe('compiled');
  expect(readdirSync(cache)).toEqual(['binding.node']);
});

test('the lock of a dead process does not hold up the next', () => {
  const { folder, cache, target } = miniaturePackage();
  writeFileSync(`${target}.lock`, String(spawnSync(process.execPath, ['--version']).pid));
  compileBinding(folder, target);
  expect(readdirSync(cache)).toEqual(['binding.node']);
});

test('without a compiler it says what to install, and caches nothing', () => {
  const { folder, cache, target } = miniaturePackage('absent-compiler');
  expect(() => compileBinding(folder, target)).toThrow(/Node 22.*C\+\+ compiler.*absent-compiler/s);
  expect(readdirSync(cache)).toEqual([]);
});
