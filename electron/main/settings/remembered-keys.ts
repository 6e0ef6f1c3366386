import { join } from 'node:path';
import { safeStorage } from 'electron';
import * as v from 'valibot';
import { IntrayError } from '../../contract/failure.ts';
import type { KeyRing } from '../../contract/ipc.ts';
import { secretInputSchema } from '../../contract/ipc.ts';
import type { SecretInput } from '../../contract/secret.ts';
import { log } from '../../engine/log.ts';
import { JsonFile } from './json-file.ts';
import { KeyStore } from './key-store.ts';

const ENTRIES = { keys: v.optional(v.array(v.object({ name: v.string(), sealed: v.string() })), []) };

/** Secrets that the user asked to keep, encrypted by the operating system's key store. */
export class RememberedKeys {
  readonly #file: JsonFile<typeof ENTRIES>;
  readonly #store = new KeyStore(safeStorage);

  constructor(folder: string) {
    this.#file = new JsonFile(join(folder, 'keys.json'), ENTRIES);
  }

  get problem(): string | undefined {
    return this.#file.problem;
  }

  async describe(): Promise<KeyRing> {
    return { canRemember: await this.#store.isAvailable(), names: this.#file.value.keys.map(({ name }) => name) };
  }

  /** Leaves out those that the key store no longer opens, as after a move to another account. */
  async secrets(): Promise<SecretInput[]> {
    const secrets: SecretInput[] = [];
    for (const { sealed } of this.#file.value.keys) {
      try {
        secrets.push(v.parse(secretInputSchema, JSON.parse(await this.#store.open(Buffer.from(sealed, 'base64')))));
      } catch (error) {
        log('opening a remembered key failed', error);
      }
    }
    return secrets;
  }

  async assertCanRemember(name: string): Promise<void> {
    if (!(await this.#store.isAvailable())) {
      throw new IntrayError('refused', 'This computer has no key store, so keys cannot be remembered.');
    }
    if (this.#file.value.keys.some((key) => key.name === name)) {
      throw new IntrayError('exists', `A key named “${name}” is already remembered. Choose another name.`);
    }
  }

  async remember(name: string, secret: SecretInput): Promise<void> {
    await this.assertCanRemember(name);
    const sealed = (await this.#store.seal(JSON.stringify(secret))).toString('base64');
    this.#file.update({ keys: [...this.#file.value.keys, { name, sealed }] });
  }

  forget(name: string): void {
    this.#file.update({ keys: this.#file.value.keys.filter((key) => key.name !== name) });
  }
}
