import officeCrypto from 'officecrypto-tool';
import { messageOf } from '../../../contract/failure.ts';
import { readCompoundFile } from '../../formats/compound-file/read-compound-file.ts';
import { isCompoundFile, type Storage } from '../../formats/compound-file/structures.ts';
import { DAMAGED, type Outcome, UNKNOWN_CIPHER } from './outcome.ts';

/** Excel and PowerPoint encrypt with these when a file is only to be kept from changes, and open it without asking. */
const BUILT_IN_PASSWORDS = { usual: 'VelvetSweatshop', oldPowerPoint: '/01Hannes Ruescher/01' };

export function decryptWithoutPassword(file: Buffer): Promise<Outcome> {
  const { root } = readCompoundFile(file);
  const password = BUILT_IN_PASSWORDS[root.streams.has('PowerPoint Document') ? 'oldPowerPoint' : 'usual'];
  return decryptOffice(file, [password], root);
}

export async function decryptOffice(
  file: Buffer,
  passwords: string[],
  root = readCompoundFile(file).root,
): Promise<Outcome> {
  // The library would fill a cut with zeros.
  if ([...root.streams.values()].some(({ whole }) => !whole)) return DAMAGED;

  for (const password of passwords.filter((text) => text !== '')) {
    try {
      const bytes = await officeCrypto.decrypt(file, { password });
      // The library hands back a file in which it finds no cipher.
      if (bytes.equals(file)) return DAMAGED;
      return { outcome: 'opened', bytes, warnings: isCompoundFile(bytes) ? lossesIn(root) : [] };
    } catch (error) {
      // Its errors have no codes.
      const message = messageOf(error);
      if (/password is incorrect/.test(message)) continue;
      return /unsupported|not supported|unrecognized|unknown|key length/i.test(message) ? UNKNOWN_CIPHER : DAMAGED;
    }
  }
  return { outcome: 'wrong-key' };
}

/** Of a file from before 2007, the library decrypts only the main streams. */
function lossesIn({ streams, storages }: Storage): string[] {
  const hasObjects = [...storages].some(
    ([name, storage]) => name !== 'MsoDataStore' && storage.streams.size + storage.storages.size > 0,
  );
  const losses = [
    streams.get('Pictures')?.read().length && 'pictures',
    hasObjects && 'embedded objects, pivot data or macros',
  ].filter(Boolean);
  return losses.map((loss) => `This copy lacks the ${loss} of the original, which Office opens with its password.`);
}
