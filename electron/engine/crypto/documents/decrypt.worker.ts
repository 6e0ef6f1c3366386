import type { KeyObject } from 'node:crypto';
import { parentPort } from 'node:worker_threads';
import { codeOf, messageOf } from '../../../contract/failure.ts';
import { bufferContent, type Content } from '../../bytes/content.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { log } from '../../log.ts';
import { isDiskFault } from '../../system-errors.ts';
import { DAMAGED, type Outcome } from './outcome.ts';

export interface DecryptJob {
  kind: 'pdf' | 'office' | 'smime' | 'key-store';
  /** The path of the file, or its bytes. */
  file: string | Uint8Array;
  /** With no passwords, a document is only checked for whether it needs one. */
  passwords: string[];
  keys: KeyObject[];
}

export type DecryptReply =
  Outcome | { outcome: 'keys'; keys: KeyObject[] } | { outcome: 'disk-fault'; code: string; message: string };

async function decrypt({ kind, passwords, keys }: DecryptJob, content: Content): Promise<DecryptReply> {
  if (kind === 'pdf') return (await import('./pdf.ts')).decryptPdf(content, passwords);
  const bytes = await content.read(0, content.size);
  if (kind === 'smime') return (await import('./smime.ts')).decryptEnveloped(bytes, keys);
  if (kind === 'key-store') {
    const found = (await import('./key-store.ts')).decryptKeyStore(bytes, passwords);
    return found ? { outcome: 'keys', keys: found } : { outcome: 'wrong-key' };
  }
  const { decryptOffice, decryptWithoutPassword } = await import('./office.ts');
  if (passwords.length > 0) return decryptOffice(bytes, passwords);
  const result = await decryptWithoutPassword(bytes);
  return result.outcome === 'opened' ? { outcome: 'needs-no-key' } : result;
}

parentPort?.on('message', async (job: DecryptJob) => {
  const { file } = job;
  const work =
    typeof file === 'string'
      ? withFileContent(file, (content) => decrypt(job, content))
      : decrypt(job, bufferContent(Buffer.from(file.buffer, file.byteOffset, file.length)));
  const reply = await work.catch((error): DecryptReply => {
    log('decrypting a document failed', error);
    return isDiskFault(error) ? { outcome: 'disk-fault', code: codeOf(error), message: messageOf(error) } : DAMAGED;
  });
  parentPort?.postMessage(reply);
});
parentPort?.postMessage('ready');
