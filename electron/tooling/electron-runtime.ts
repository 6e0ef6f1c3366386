import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cachePath } from '../engine/locations.ts';
import { bundle, installCompiledBinding } from './build.ts';
import { isRoot, requirePackages } from './debian.ts';
import { FALLBACK_VERSION, fallbackElectron } from './electron-fallback.ts';
import { exitStatus, PROJECT, TaskError } from './programs.ts';

/** What Electron needs on Debian; the rest of its libraries come with these. Unzip unpacks the fallback. */
export const ELECTRON_PACKAGES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1', 'unzip'];

const OFFICIAL = join(PROJECT, 'node_modules', 'electron');
const RETRY_AFTER_MILLISECONDS = 24 * 60 * 60_000;

export interface ElectronRuntime {
  executable: string;
  official: boolean;
}

/** Does all the set-up that the app needs, and gives a program that starts it with `<program> .`. */
export async function prepareApp(): Promise<string> {
  const { executable } = await electronRuntime();
  // Not the command line's SQLite binding, which an old Node must compile. The official Electron needs no compiler.
  await bundle();
  return process.platform === 'linux' && isRoot() ? launcherForRoot(executable) : executable;
}

export async function electronRuntime({ release = false } = {}): Promise<ElectronRuntime> {
  await requirePackages(ELECTRON_PACKAGES);
  const mayFallBack = !release && process.platform === 'linux' && process.arch === 'x64';
  const official = await officialElectron({ insist: !mayFallBack });
  if (official) return { executable: official, official: true };
  if (!mayFallBack) {
    const refusal = release ? ' A release is never built on the fallback Electron.' : '';
    throw new TaskError(
      `Electron could not be downloaded.${refusal} Check the connection to GitHub, or set ELECTRON_MIRROR.`,
    );
  }
  console.error(`The official Electron could not be downloaded. Using the fallback, Electron ${FALLBACK_VERSION}.`);
  const executable = await fallbackElectron();
  installCompiledBinding();
  return { executable, official: false };
}

/** Unless told to insist, it tries a download that failed only once a day. */
async function officialElectron({ insist }: { insist: boolean }): Promise<string | undefined> {
  const installed = installedElectron();
  if (installed) return installed;

  const failure = cachePath('electron-download-failed');
  const failedAt = statSync(failure, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (!insist && Date.now() - failedAt < RETRY_AFTER_MILLISECONDS) return undefined;

  console.error('Downloading Electron.');
  if ((await exitStatus(process.execPath, [join(OFFICIAL, 'install.js')], { stdio: 'ignore' })) !== 0) {
    mkdirSync(dirname(failure), { recursive: true });
    writeFileSync(failure, 'Delete this file to try the download again.\n');
  }
  return installedElectron();
}

function installedElectron(): string | undefined {
  const pointer = join(OFFICIAL, 'path.txt');
  const executable = existsSync(pointer) && join(OFFICIAL, 'dist', readFileSync(pointer, 'utf8'));
  return executable && existsSync(executable) ? executable : undefined;
}

/** Chromium refuses to start as root with its sandbox on, and does so before any of the app's code runs. */
function launcherForRoot(executable: string): string {
  const launcher = `${executable}-as-root`;
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the shell's own syntax
  const script = '#!/bin/sh\nELECTRON_DISABLE_SANDBOX=1 exec "${0%-as-root}" "$@"\n';
  if (!existsSync(launcher)) writeFileSync(launcher, script, { mode: 0o755 });
  return launcher;
}
