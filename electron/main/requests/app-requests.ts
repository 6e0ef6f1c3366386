import { release } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { app, clipboard, shell } from 'electron';
import * as v from 'valibot';
import { IntrayError } from '../../contract/failure.ts';
import { log, logged, logTail } from '../../engine/log.ts';
import type { Services } from '../app-state.ts';
import { chosenLibrary, isLibraryFixed, publishActivity, publishState } from '../app-state.ts';
import { JsonFile } from '../settings/json-file.ts';
import { chooseFolder } from '../window/dialogs.ts';
import { enableCommands, showContextMenu } from '../window/menus.ts';
import { openWithSystem } from './item-requests.ts';
import type { MainHandlers } from './router.ts';

const DIAGNOSTIC_LINES = 300;
/** By the library's folder. */
const SIDEBAR = { openBranches: v.optional(v.record(v.string(), v.array(v.string())), {}) };

/** Requests about the window, the settings and the library as a whole. */
export function appRequests(services: Services) {
  const { page, engine, activity, settings, nativeTransfer } = services;
  const applyPreferences = (): void => void nativeTransfer.setEnabled(!settings.value.useChromiumDrops);
  const sidebar = new JsonFile(join(app.getPath('userData'), 'sidebar.json'), SIDEBAR);
  const openBranches = (): string[] =>
    (engine.state.status === 'ready' && sidebar.value.openBranches[engine.state.root]) || [];

  function keepOpenBranches(paths: string[]): void {
    if (engine.state.status !== 'ready' || isDeepStrictEqual(paths, openBranches())) return;
    try {
      sidebar.update({ openBranches: { ...sidebar.value.openBranches, [engine.state.root]: paths } });
    } catch (error) {
      log('saving the open branches failed', error); // Not worth a notice at every click.
    }
  }

  async function chooseLibrary(): Promise<void> {
    if (isLibraryFixed()) throw new IntrayError('refused', 'INTRAY_LIBRARY sets the library folder on this computer.');
    const root = await chooseFolder(page.window, 'Choose the library folder');
    if (!root) return;
    if (activity.isBusy) throw new IntrayError('refused', 'Wait for the running jobs, then change the library folder.');
    await engine.reopen({ root, mustExist: false });
    activity.clear();
    if (engine.state.status === 'ready') settings.update({ libraryRoot: root });
  }

  return {
    ready() {
      page.markListening();
      publishState(services);
      publishActivity(services);
      applyPreferences();
    },
    'set-preferences'(preferences) {
      settings.update(preferences);
      if ('unpackArchives' in preferences) services.watched.restart();
      publishState(services);
      applyPreferences();
    },
    'open-branches': openBranches,
    'keep-open-branches': keepOpenBranches,
    'choose-library': chooseLibrary,
    'reopen-library': () => engine.reopen(chosenLibrary(settings)),
    async 'show-library'() {
      if (engine.state.status === 'ready') await openWithSystem(engine.state.root);
    },
    'log-error': logged('the page failed'),
    'copy-diagnostics'() {
      clipboard.writeText(`${describeSystem(services).join('\n')}\n\n${logTail(DIAGNOSTIC_LINES)}`);
      page.inform('Copied the diagnostics. They hold no names, addresses or content.');
    },
    'open-link': (url) => shell.openExternal(new URL(url).href),
    'show-context-menu': (commands) => showContextMenu(page, commands),
    'enable-commands': enableCommands,
  } satisfies Partial<MainHandlers>;
}

export function describeSystem({ engine }: Services): string[] {
  const { electron, chrome, node } = process.versions;
  return [
    `Intray ${app.getVersion()}, Electron ${electron}, Chromium ${chrome}, Node ${node}`,
    `${process.platform} ${release()} ${process.arch}; the library is ${engine.state.status}`,
  ];
}
