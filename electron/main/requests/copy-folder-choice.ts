import type { Services } from '../app-state.ts';
import { chooseFolder } from '../window/dialogs.ts';

interface Remembered {
  value: { folder: string | null };
  update(changes: { folder: string }): void;
}

/** The folder that a dialog saves in. Main keeps it, since the page may not name a path. */
export class CopyFolderChoice {
  constructor(
    private readonly services: Services,
    private readonly remembered: Remembered,
    private readonly title: string,
  ) {}

  /** It stays as it was if the person cancels. */
  async ask(): Promise<string | null> {
    const folder = await chooseFolder(this.services.page.window, this.title);
    if (folder) this.remembered.update({ folder: await this.services.engine.call('prepare-copy-folder', folder) });
    return this.remembered.value.folder;
  }

  /** Asks if there is none yet. It is checked now, while the dialog is still there to say that the folder is away. */
  async ready(): Promise<string | null> {
    const folder = this.remembered.value.folder ?? (await this.ask());
    return folder === null ? null : this.services.engine.call('prepare-copy-folder', folder);
  }
}
