import { expect, test } from 'vitest';
import { KeyStore } from '../../../../electron/main/settings/key-store.ts';

// The calls of each generation of Electron, as its typings describe them. The e2e tests use the real ones.
const getSelectedStorageBackend = () => 'gnome_libsecret';
const older = {
  getSelectedStorageBackend,
  isEncryptionAvailable: () => true,
  encryptString: (text) => Buffer.from(`v11${text}`),
  decryptString: (sealed) => sealed.toString().slice(3),
};
const newer = (prefix = 'v11') => ({
  getSelectedStorageBackend,
  isAsyncEncryptionAvailable: async () => true,
  encryptStringAsync: async (text) => Buffer.from(prefix + text),
  decryptStringAsync: async (sealed) => ({ result: older.decryptString(sealed), shouldReEncrypt: false }),
});

test.each([
  ['synchronous', older],
  ['asynchronous', newer()],
])('with only the %s calls, a key is sealed, and one remembered earlier opens', async (_, storage) => {
  const store = new KeyStore(storage, 'linux');
  expect(await store.isAvailable()).toBe(true);
  expect(await store.open(await store.seal('new'))).toBe('new');
  expect(await store.open(older.encryptString('earlier'))).toBe('earlier');
});

test('Chromium’s built-in password is no key store, though Windows and macOS use the same prefix', async () => {
  const answers = ['linux', 'win32', 'darwin'].map((platform) => new KeyStore(newer('v10'), platform).isAvailable());
  expect(await Promise.all(answers)).toEqual([false, true, true]);
});
