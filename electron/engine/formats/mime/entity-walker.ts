import { bufferContent, type Chunks, type Content, collect } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';
import type { Part, PartSink } from '../format.ts';
import { PROTECTED_MAIL } from '../format.ts';
import { sliceContent } from '../sliding-window.ts';
import { openPkcs7 } from '../smime/pkcs7.ts';
import { Body, splitUuencoded } from './body.ts';
import { contentIdOf, contentLocationOf, type Entity, fileNameOf } from './entity.ts';
import { decodeRawHeader, firstValue, readHeaderFields } from './header-fields.ts';
import { CUT_SHORT, type Leaf, leavesOf } from './leaves.ts';
import { decodeTransfer } from './transfer-encodings.ts';

type PartFacts = Omit<Part, 'bytes'>;

/** An encoded body is decoded in memory to look for uuencoded files in it. */
const LONGEST_ENCODED_BODY = 32 * 1024 * 1024;
const CUT_PART = 'The message ends inside this file, so it may be incomplete.';
const LONG_BODY = 'This is text of the message, too long to show or search in full.';

/** Sorts the leaves of a MIME tree into the body and the attachments. */
export class EntityWalker {
  readonly body = new Body();
  /** The first character set that a part declared: the best guess for raw 8-bit bytes in headers. */
  charset: string | undefined;
  readonly #reported = new Set<string>();
  #wrappings = 0;

  constructor(
    private readonly sink: PartSink,
    private readonly transcoded: boolean,
  ) {}

  incomplete(sentence: string): void {
    if (!this.#reported.has(sentence)) this.sink.incomplete(sentence);
    this.#reported.add(sentence);
  }

  async unpack(content: Content): Promise<void> {
    for await (const leaf of leavesOf(content, (sentence) => this.incomplete(sentence))) {
      const { entity } = leaf;
      this.charset ??= entity.charset;
      const name = fileNameOf(entity, entity.charset ?? this.charset);
      if (await endsMidGroup(leaf)) {
        leaf.cut = true;
        this.incomplete(CUT_SHORT);
      }
      if (name === '' && isBody(entity)) await this.#addBody(leaf);
      else await this.#addAttachment(leaf, name);
    }
  }

  /** Keeps a PKCS#7 part, which holds the signature, and unpacks what it signs. */
  async unwrap(part: PartFacts, bytes: Buffer, isWholeMessage: boolean): Promise<void> {
    const opened = openPkcs7(bytes);
    await this.sink.add({ ...part, bytes });
    if (opened.kind !== 'signed') {
      if (opened.kind !== 'other' && isWholeMessage) this.incomplete(PROTECTED_MAIL[opened.kind]);
    } else if (!isWholeMessage && !readHeaderFields(opened.content.subarray(0, 4096)).fields.has('content-type')) {
      await this.sink.add({ name: part.name.replace(/\.p7m$/i, ''), bytes: opened.content });
    } else if (this.#wrappings >= LIMITS.nesting) {
      this.incomplete(`Its signatures are nested deeper than the limit of ${LIMITS.nesting} levels.`);
    } else {
      this.#wrappings += 1;
      await this.unpack(bufferContent(opened.content));
      this.#wrappings -= 1;
    }
  }

  async #addAttachment({ entity, content, cut }: Leaf, name: string): Promise<void> {
    if (entity.fields.has('x-apple-content-length') && content.size <= 2) {
      this.incomplete(`Apple Mail keeps "${name}" outside this file. Save the message from Mail and add that copy.`);
      return;
    }
    if (name === '' && content.size === 0) return;
    const part: PartFacts = {
      name: name || (entity.encoding === 'uuencode' ? await this.#uuencodedName(content) : ''),
      mediaType: entity.fields.has('content-type') || entity.mediaType !== 'text/plain' ? entity.mediaType : undefined,
      contentId: contentIdOf(entity),
      contentLocation: contentLocationOf(entity),
      warnings: cut ? [CUT_PART] : [],
    };
    if (entity.encoding === null) {
      const label = firstValue(entity.fields, 'content-transfer-encoding').slice(0, 40);
      part.warnings?.push(`Its transfer encoding, "${label}", is unknown, so it is kept as it was sent.`);
    }
    const explanation = explain(entity, name);
    if (explanation) this.incomplete(explanation);

    const bytes = await decodeTransfer(content, entity.encoding);
    const isWholeMessage = /^(smime\.p7m)?$/i.test(name) || entity.parent === null;
    if (!isPkcs7(entity, name)) await this.sink.add({ ...part, bytes });
    else if (content.size <= LIMITS.messageBytesInMemory) await this.unwrap(part, await whole(bytes), isWholeMessage);
    else {
      this.incomplete('Its S/MIME part is beyond the limit of 512 MiB for a message read in memory.');
      await this.sink.add({ ...part, bytes });
    }
  }

  async #addBody(leaf: Leaf): Promise<void> {
    const { entity, content } = leaf;
    const encoding = entity.encoding ?? 'identity';
    if (entity.mediaType === 'text/html' || (encoding !== 'identity' && content.size > LONGEST_ENCODED_BODY)) {
      return this.#addText(entity, content, encoding);
    }
    const plain =
      encoding === 'identity' ? content : bufferContent(await whole(await decodeTransfer(content, encoding)));
    for await (const { content: stretch, file } of splitUuencoded(plain)) {
      if (!file) {
        await this.#addText(entity, stretch, 'identity');
        continue;
      }
      if (file.cut) this.incomplete(CUT_SHORT);
      const bytes = await decodeTransfer(stretch, 'uuencode');
      await this.sink.add({
        name: decodeRawHeader(file.name, this.charset),
        warnings: file.cut ? [CUT_PART] : [],
        bytes,
      });
    }
  }

  /** Text that the body has no room for is stored whole as a file, and the body takes its beginning. */
  async #addText(entity: Entity, content: Content, encoding: string): Promise<void> {
    if (content.size === 0) return;
    const fitting = sliceContent(content, 0, Math.max(0, Math.min(content.size, this.body.room)));
    const bytes = await whole(await decodeTransfer(fitting, encoding));
    const isTranscoded = this.transcoded && entity.encoding === 'identity';
    this.body.add(entity, bytes, isTranscoded ? 'utf-8' : entity.charset);
    if (bytes.toString('latin1', 0, 64).trimStart().startsWith('-----BEGIN PGP MESSAGE-----')) {
      this.incomplete(PROTECTED_MAIL.pgp);
    }
    if (fitting.size === content.size) return;
    const all = await decodeTransfer(content, encoding);
    await this.sink.add({ name: '', mediaType: entity.mediaType, warnings: [LONG_BODY], bytes: all });
  }

  async #uuencodedName(content: Content): Promise<string> {
    const head = (await content.read(0, 1024)).toString('latin1');
    return decodeRawHeader(/^begin [0-7]+ (.+)/m.exec(head)?.[1] ?? '', this.charset).trim();
  }
}

function isBody({ mediaType, disposition, parent, index, fields, encoding }: Entity): boolean {
  const isResource =
    parent?.mediaType === 'multipart/related' &&
    index > 0 &&
    (fields.has('content-id') || fields.has('content-location'));
  const isText = mediaType === 'text/plain' || mediaType === 'text/html';
  return isText && disposition.value !== 'attachment' && !isResource && encoding !== 'uuencode';
}

function isPkcs7({ mediaType }: Entity, name: string): boolean {
  return mediaType.endsWith('pkcs7-mime') || /\.p7m$/i.test(name);
}

function explain({ mediaType, parent }: Entity, name: string): string | null {
  if (mediaType === 'application/x-microsoft-rpmsg-message' || /\.rpmsg$/i.test(name)) return PROTECTED_MAIL.rights;
  if (parent?.mediaType === 'multipart/encrypted') return PROTECTED_MAIL.pgp;
  if (mediaType === 'message/partial')
    return 'This is one piece of a message that was sent in several; it is not joined to the others.';
  return null;
}

/** A message of one part has no closing delimiter to miss, but base64 shows a cut by stopping inside a group. */
async function endsMidGroup({ entity, content }: Leaf): Promise<boolean> {
  if (entity.parent || entity.encoding !== 'base64') return false;
  const tail = (await content.read(Math.max(0, content.size - 100), 100)).toString('latin1');
  const lastLine = tail.slice(tail.lastIndexOf('\n') + 1);
  return lastLine.length < 100 && lastLine.length % 4 !== 0 && /^[\w+/]+$/.test(lastLine);
}

async function whole(bytes: Buffer | Chunks): Promise<Buffer> {
  return Buffer.isBuffer(bytes) ? bytes : collect(bytes);
}
