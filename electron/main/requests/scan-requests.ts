import type { Services } from '../app-state.ts';
import { chooseFile } from '../window/dialogs.ts';
import type { MainHandlers } from './router.ts';

export function scanRequests({ page, engine, scans }: Services) {
  return {
    'set-scan-options': (changes) => scans.setOptions(changes),
    'scan-languages': () => scans.languages(),
    async 'add-scan-language'() {
      const filters = [{ name: 'Tesseract language files', extensions: ['traineddata', 'gz'] }];
      const path = await chooseFile(page.window, 'Choose a language file', filters);
      return path ? engine.call('add-ocr-language', path) : null;
    },
  } satisfies Partial<MainHandlers>;
}
