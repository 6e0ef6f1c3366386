// Why a blob did not open, and what to try next.

import { IntrayError } from '../../contract/failure.ts';
import { advice } from '../advice.ts';
import { isSalted } from './blob-signs.ts';
import { BLOCK_BYTES } from './cbc.ts';
import type { Ends } from './choose-recipe.ts';
import type { Recipe } from './recipes.ts';
import type { KeySecret, PasswordSecret } from './secret.ts';

type BlobSecret = KeySecret | PasswordSecret;

const ASK_SENDER = 'Ask the sender how it was encrypted';
const OTHERWISE = 'If that is right, the file is incomplete, or was made in a way that Intray does not know.';

export function needsPrivateKey(label: string): IntrayError {
  const next = advice({
    window: 'Choose the file that holds its private key.',
    commandLine: 'Give its private key (--private-key).',
  });
  return new IntrayError('wrong-key', `${label} is an RSA envelope. ${next}`);
}

export function needsPassword(label: string): IntrayError {
  const next = advice({ window: 'Enter the password.', commandLine: 'Give the password (--password-file).' });
  return new IntrayError('wrong-key', `${label} was encrypted with a password, not a key. ${next}`);
}

export function ambiguous(label: string, rivals: NonNullable<Recipe['derivation']>[]): IntrayError {
  const listed = (describe: (rival: (typeof rivals)[number]) => string): string =>
    [...new Set(rivals.map(describe))].join(' or ');
  const next = advice({
    window: `choose ${listed(({ kdf, bits }) => `${kdf} with ${bits} bits`)} under More options`,
    commandLine: `give ${listed(({ kdf, bits }) => `--kdf ${kdf} --bits ${bits}`)}, or the plaintext's hash with --sha256`,
  });
  return new IntrayError(
    'ambiguous-key',
    `${label} fits this password in more than one way, and its content does not tell them apart. ` +
      `Ask the sender which is right, and ${next}.`,
  );
}

export function endMissing(label: string, { kind }: BlobSecret): IntrayError {
  const message = `${label} is cut short or damaged: the ${kind} opens its start, but not its end. Get a new copy of it.`;
  return new IntrayError('damaged', message);
}

export function endUnknown(label: string, { kind }: BlobSecret): IntrayError {
  const message = `${label} opens with this ${kind}, but ends in a layout that Intray does not know. ${ASK_SENDER}.`;
  return new IntrayError('damaged', message);
}

/** The padding fitted, as it does by chance now and then, but the content is not what the name says. */
export function notAsNamed(label: string, secret: BlobSecret, extension: string, ends: Ends): IntrayError {
  const fault = `does not open with this ${secret.kind}: what comes out is not a .${extension} file`;
  const next = secret.kind === 'key' ? `Check the key, and ${aboutIv(secret)}.` : adviceFor(secret, ends);
  return new IntrayError('wrong-key', `${label} ${fault}. ${next}`);
}

export function nothingFits(label: string, secret: BlobSecret, ends: Ends, isWrapped: boolean): IntrayError {
  const { size } = ends.source;
  const isSaltedBlob = isSalted(ends.head);
  if (isSaltedBlob && size <= BLOCK_BYTES) {
    return new IntrayError('damaged', `${label} is cut short: it ends after its header. Get a new copy of it.`);
  }
  // A salt of 16 bytes leaves half a block over.
  const remainders = isSaltedBlob && size > 2 * BLOCK_BYTES ? [0, BLOCK_BYTES / 2] : [0];
  if (!remainders.includes(size % BLOCK_BYTES)) {
    const fault = `its ${size} bytes are not a whole number of 16-byte blocks, as those of AES-CBC are`;
    const message = `${label} has no layout that Intray knows: ${fault}. ${ASK_SENDER}, and how large it should be.`;
    return new IntrayError('damaged', message);
  }
  const next = isWrapped ? 'Give the master key that it was uploaded with.' : `${adviceFor(secret, ends)} ${OTHERWISE}`;
  return new IntrayError('wrong-key', `${label} does not open with this ${secret.kind}. ${next}`);
}

function aboutIv({ iv }: KeySecret): string {
  if (iv) return 'the IV';
  return advice({
    window: 'enter the IV under More options if it came apart from the file',
    commandLine: 'give the IV (--iv) if it came apart from the file',
  });
}

function adviceFor(secret: BlobSecret, { head, source }: Ends): string {
  if (secret.kind === 'key')
    return source.size > BLOCK_BYTES ? 'Check the key.' : `Check the key, and ${aboutIv(secret)}.`;
  if (!isSalted(head)) {
    const key = advice({ window: 'a key', commandLine: 'a key (--key-file)' });
    return `Check the password. With no "Salted__" header, the file may need ${key} instead.`;
  }
  if (secret.kdf || secret.bits) {
    return advice({
      window: 'Check the password, and what is set under More options.',
      commandLine: 'Check the password, and --kdf, --iter and --bits.',
    });
  }
  return advice({
    window: 'Check the password. If the sender chose a number of iterations, enter it under More options.',
    commandLine: 'Check the password, and give --iter if the sender chose a number of iterations.',
  });
}
