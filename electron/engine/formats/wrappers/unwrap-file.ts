import type { Part } from '../format.ts';
import { typeBySignature } from '../signatures.ts';
import { openPkcs7 } from '../smime/pkcs7.ts';
import { isMimeEntity } from '../smime/signed-mail.ts';
import { readBinHex } from './binhex.ts';
import { type MacFile, readAppleFile, readMacBinary } from './mac-files.ts';
import type { Wrapper } from './signs.ts';

export type WholePart = Part & { bytes: Buffer };

export interface Unwrapped {
  files: WholePart[];
  /** Why what it carries could not be taken out. */
  problem?: string;
}

/** Browsers and mail programs put a counter before the last extension. */
const SIGNED_ENDING = /(?: ?\(\d+\))?\.(?:p7[ms]?|sig|sgn|pkcs7|cms|pem)\s*$/i;
const MAC_ENDING = /\.(?:hqx|bin|macbin|as|applefile)$/i;
const MAC_READERS = { applefile: readAppleFile, binhex: readBinHex, macbinary: readMacBinary };

const ASK_AGAIN = 'It is kept as it came; ask the sender for another copy.';
const PROBLEMS = {
  signed: `Its signature is damaged or cut short, so the document inside could not be taken out. ${ASK_AGAIN}`,
  detached: 'It holds only a signature or certificates, and no document.',
  mac: `Its Macintosh wrapping is damaged or cut short, so the file inside could not be taken out. ${ASK_AGAIN}`,
  fork: 'Its Macintosh wrapping is damaged or cut short, so it may be incomplete.',
};

/** Takes off one layer. */
export function unwrapFile(wrapper: Wrapper, part: WholePart): Unwrapped {
  if (wrapper === 'signed') return signedDocument(part);
  const file = MAC_READERS[wrapper](part.bytes);
  return file ? { files: forksOf(file, part) } : { files: [], problem: PROBLEMS.mac };
}

function signedDocument({ name, bytes }: WholePart): Unwrapped {
  const opened = openPkcs7(bytes);
  if (opened.kind !== 'signed') {
    const promisesDocument = /\.p7m$/i.test(name);
    if (opened.kind === 'other' && promisesDocument) return { files: [], problem: PROBLEMS.detached };
    return {
      files: [],
      problem: opened.kind === 'damaged' && !/^smime\.p7s$/i.test(name) ? PROBLEMS.signed : undefined,
    };
  }
  const { content } = opened;
  const stem = /^smime\.p7m$/i.test(name) ? '' : name.replace(SIGNED_ENDING, '');
  const type = typeBySignature(content);
  const extension = stem === '' || /\.\w{1,5}$/.test(stem) ? undefined : (type?.extension ?? markupExtension(content));
  const mediaType = !type && isMimeEntity(content) ? 'message/rfc822' : undefined;
  return { files: [{ name: extension ? `${stem}.${extension}` : stem, mediaType, bytes: content }] };
}

function markupExtension(content: Buffer): string | undefined {
  return content.subarray(0, 8).includes('<?xml') ? 'xml' : undefined;
}

/** A name from the mail is preferred, since the wrapper's own may be cut to 31 characters. */
function forksOf({ name: ownName, data, resources, isWhole }: MacFile, part: WholePart): WholePart[] {
  const given = part.name === ownName ? ownName : part.name.replace(MAC_ENDING, '').replace(/^(?:\._|%)/, '');
  const name = /\.\w{1,5}$/.test(given) ? given : ownName || given;
  const warnings = [...(part.warnings ?? []), ...(isWhole ? [] : [PROBLEMS.fork])];
  const forks: WholePart[] = [];
  if (data && (data.length > 0 || !resources?.length || !isWhole)) {
    forks.push({ ...part, name, mediaType: undefined, warnings, isPartial: !isWhole, bytes: data });
  }
  if (resources?.length) forks.push({ name: `${name || 'attachment'}.rsrc`, bytes: resources });
  return forks;
}
