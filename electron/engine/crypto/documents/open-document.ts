import { IntrayError } from '../../../contract/failure.ts';
import { advice } from '../../advice.ts';
import type { Content } from '../../bytes/content.ts';
import type { Secret } from '../secret.ts';
import { runDecryption } from './decrypt-thread.ts';
import type { Protection } from './signs.ts';

export interface ProtectedFile {
  /** Names it in errors. */
  label: string;
  content: Content;
  protection: Protection;
}

export interface PlainDocument {
  bytes: Buffer;
  warnings: string[];
}

/** The plain copy that the first fitting secret gives. Each of these formats proves a secret right or wrong. */
export async function openDocument(
  file: ProtectedFile,
  secrets: Secret[],
  signal?: AbortSignal,
): Promise<PlainDocument> {
  const { label, content, protection: kind } = file;
  if (kind === 'rights') {
    throw new IntrayError(
      'refused',
      `${label} is rights-protected. Open it in Office, signed in as one of its readers.`,
    );
  }
  const passwords = secrets.flatMap((secret) => (secret.kind === 'password' ? secret.texts : []));
  const keys = secrets.flatMap((secret) => (secret.kind === 'private-key' ? secret.keys : []));
  if ((kind === 'smime' ? keys : passwords).length === 0) throw otherKindNeeded(file);

  const reply = await runDecryption(content, { kind, passwords, keys }, signal);
  if (reply.outcome === 'opened') {
    const { bytes, warnings = [] } = reply;
    return { bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), warnings };
  }
  if ('cause' in reply) {
    const next = reply.outcome === 'damaged' ? 'Get a new copy of it.' : 'Open it in the program that it was made for.';
    throw new IntrayError(reply.outcome, `${label} cannot be opened: ${reply.cause}. ${next}`);
  }
  if (reply.outcome === 'needs-no-key') throw new IntrayError('refused', `${label} is not locked. It opens as it is.`);
  throw new IntrayError(
    'wrong-key',
    kind === 'smime'
      ? `${label} was not encrypted for this certificate. Use a recipient’s, as it was when the message was sent.`
      : `${label} does not open with this password. Check the password, in which capitals count.`,
  );
}

function otherKindNeeded({ label, protection }: ProtectedFile): IntrayError {
  if (protection !== 'smime') {
    const next = advice({ window: 'Enter the password.', commandLine: 'Give the password (--password-file).' });
    return new IntrayError('wrong-key', `${label} is protected by a password, not a key. ${next}`);
  }
  const next = advice({
    window: 'Choose the .p12 or .pfx file with a recipient’s certificate and private key.',
    commandLine: 'Give a recipient’s .p12 or PEM key (--private-key), and its password (--password-file).',
  });
  return new IntrayError('wrong-key', `${label} is encrypted with S/MIME. ${next}`);
}
