import type { SafeStorage } from 'electron';

/** Chromium starts with this what it "encrypts" on Linux with a password that is in its source. */
const NO_KEYRING = 'v10';

/**
 * The operating system's key store. Electron 46 has only the asynchronous calls and 33 only the others. The
 * asynchronous ones open what the others sealed.
 */
export class KeyStore {
  constructor(
    private readonly storage: SafeStorage,
    private readonly platform: NodeJS.Platform = process.platform,
  ) {}

  get #isAsync(): boolean {
    return typeof this.storage.encryptStringAsync === 'function';
  }

  async isAvailable(): Promise<boolean> {
    const isLinux = this.platform === 'linux';
    if (isLinux && this.storage.getSelectedStorageBackend() === 'basic_text') return false;
    if (!this.#isAsync) return this.storage.isEncryptionAvailable();
    if (!(await this.storage.isAsyncEncryptionAvailable())) return false;
    // These calls also count as available when the keyring does not answer.
    return !isLinux || !(await this.seal('trial')).toString('latin1').startsWith(NO_KEYRING);
  }

  async seal(text: string): Promise<Buffer> {
    return this.#isAsync ? this.storage.encryptStringAsync(text) : this.storage.encryptString(text);
  }

  async open(sealed: Buffer): Promise<string> {
    return this.#isAsync ? (await this.storage.decryptStringAsync(sealed)).result : this.storage.decryptString(sealed);
  }
}
