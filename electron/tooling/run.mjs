// Runs tasks/NAME.ts. This file is plain JavaScript because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** @param {string} path @returns {[string, { version?: string, optional?: boolean }][]} */
function lockedPackages(path) {
  return existsSync(path) ? Object.entries(JSON.parse(readFileSync(path, 'utf8')).packages) : [];
}

function dependenciesAreCurrent() {
  const installed = new Map(lockedPackages(join(root, 'node_modules', '.package-lock.json')));
  return lockedPackages(join(root, 'package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed.get(path)?.version === version,
  );
}

function installDependencies() {
  console.error('Installing dependencies.');
  // The last two flags undo what `npm install --global` and `npm pack --dry-run` hand down to their scripts.
  const command = 'npm ci --include=dev --ignore-scripts --loglevel=error --global=false --dry-run=false';
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** Unlike Vite's `runnerImport`, this stays open, so a task can import lazily. @param {string} path */
async function importTypeScript(path) {
  const { createRunnableDevEnvironment, resolveConfig } = await import('vite');
  const { NODE_ENV } = process.env;
  const tasks = { consumer: /** @type {const} */ ('server'), resolve: { external: /** @type {const} */ (true) } };
  const config = await resolveConfig({ root, configFile: false, envDir: false, environments: { tasks } }, 'serve');
  // Vite has just set this to "development", which every program that a task starts would inherit.
  if (NODE_ENV === undefined) delete process.env.NODE_ENV;
  const environment = createRunnableDevEnvironment('tasks', config, { hot: false, runnerOptions: { hmr: false } });
  await environment.init();
  return environment.runner.import(path);
}

const [name, ...taskArguments] = process.argv.slice(2);
const task = join(root, 'electron', 'tooling', 'tasks', `${name}.ts`);
if (!existsSync(task)) {
  console.error(`There is no task "${name}" in electron/tooling/tasks.`);
  process.exit(2);
}

if (!dependenciesAreCurrent()) installDependencies();
process.chdir(root);
// Exiting, unlike dying of the signal, lets a task stop the programs it started.
process.once('SIGTERM', () => process.exit(143));
try {
  await (await importTypeScript(task)).default(taskArguments);
} catch (error) {
  const expected = error instanceof Error && error.name === 'TaskError';
  console.error(expected ? error.message : error);
  process.exit(1);
}
