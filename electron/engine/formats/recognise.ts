import { isCardFile } from '../../contract/card.ts';
import type { Content } from '../bytes/content.ts';
import { kindOfCardFile } from './cards/kinds.ts';
import type { DeclaredType } from './file-type.ts';
import type { Format } from './format.ts';
import { sniffMail } from './mime/sniff-mail.ts';
import { isMsg } from './msg/structure.ts';
import { type FileType, sniffText, typeBySignature } from './signatures.ts';
import { isMacBinary } from './wrappers/signs.ts';

const HEAD_BYTES = 32 * 1024;

const loadMime = once(async () => (await import('./mime/read-mime.ts')).readMime);
const loadMsg = once(async () => (await import('./msg/read-msg.ts')).readMsg);
const loadTnef = once(async () => (await import('./tnef/read-tnef.ts')).readTnef);
const loadMbox = once(async () => (await import('./mbox/read-mbox.ts')).readMbox);
const loadPst = once(async () => (await import('./pst/read-pst.ts')).readPst);
const loadFileTypes = once(() => import('./file-type.ts'));

const MAIL_TEXT = {
  eml: { kind: 'message', mediaType: 'message/rfc822', extension: 'eml', loadReader: loadMime },
  emlx: { kind: 'message', mediaType: 'message/x-emlx', extension: 'emlx', loadReader: loadMime },
  mbox: { kind: 'mailbox', mediaType: 'application/mbox', extension: 'mbox', loadReader: loadMbox },
  mht: { kind: 'file', mediaType: 'application/x-mimearchive', extension: 'mht', certain: true },
} satisfies Record<string, Format>;

/**
 * Tells what content is. The name and the declared type decide only where the bytes leave doubt. That includes bytes
 * that are nothing known but claim to be a message: their reader then says what is wrong. So give no hint when the
 * answer is to serve as evidence.
 */
export async function recognise(content: Content, hint: { name: string; mediaType?: string }): Promise<Format> {
  const head = await content.read(0, HEAD_BYTES);
  const extension = /\.(\w{1,10})$/.exec(hint.name.trimEnd())?.[1]?.toLowerCase() ?? '';
  const declared = { extension, mediaType: hint.mediaType };

  const signed = typeBySignature(head);
  if (signed) return recogniseSigned(signed, content, head, declared);
  if (isMacBinary(head))
    return { kind: 'file', mediaType: 'application/x-macbinary', extension: 'bin', certain: false };
  // A delivery report quotes the header of the message that failed, but that is no message.
  const mail = declared.mediaType?.endsWith('-headers') ? null : await sniffMail(content, head, declared);
  if (mail) return MAIL_TEXT[mail];

  const sample = sniffText(head);
  const claimed = declaredMail(declared);
  if (claimed) return claimed;
  const { typeAsDeclared, textType } = await loadFileTypes();
  const type = sample && content.size > 0 ? textType(sample.text, declared) : typeAsDeclared(declared);
  const card = isCardFile(type.mediaType) ? kindOfCardFile(head.toString('latin1')) : undefined;
  return { kind: 'file', ...type, certain: sample?.certain ?? false, ...(card && { card }) };
}

async function recogniseSigned(type: FileType, content: Content, head: Buffer, given: DeclaredType): Promise<Format> {
  if (type.mediaType === 'application/vnd.ms-tnef') return { kind: 'message', ...type, loadReader: loadTnef };
  if (type.mediaType === 'application/vnd.ms-outlook-pst') return { kind: 'mailbox', ...type, loadReader: loadPst };
  if (type.extension === 'cfb' && (await isMsg(content))) return outlookMessage(given);
  const refined = await (await loadFileTypes()).refine(type, content, head, given);
  if (refined.extension === 'cfb' && declaresOutlookMessage(given)) return outlookMessage(given);
  return { kind: 'file', ...refined, certain: true };
}

function declaredMail(declared: DeclaredType): Format | null {
  if (/^message\/(?:rfc822|global|news)$/.test(declared.mediaType ?? '')) return MAIL_TEXT.eml;
  if (declared.extension === 'eml' || declared.extension === 'emlx') return MAIL_TEXT[declared.extension];
  if (declaresOutlookMessage(declared)) return outlookMessage(declared);
  const { extension } = declared;
  if (extension !== 'pst' && extension !== 'ost') return null;
  return { kind: 'mailbox', mediaType: 'application/vnd.ms-outlook-pst', extension, loadReader: loadPst };
}

function declaresOutlookMessage({ extension, mediaType }: DeclaredType): boolean {
  return extension === 'msg' || extension === 'oft' || mediaType === 'application/vnd.ms-outlook';
}

function outlookMessage(declared: DeclaredType): Format {
  const extension = declared.extension === 'oft' ? 'oft' : 'msg';
  return { kind: 'message', mediaType: 'application/vnd.ms-outlook', extension, loadReader: loadMsg };
}

/** Even a loaded module takes time to import, and this runs for every part. */
function once<Value>(load: () => Promise<Value>): () => Promise<Value> {
  let loading: Promise<Value> | undefined;
  return () => {
    loading ??= load();
    return loading;
  };
}
