import { bufferContent, type Chunks, type Content, collect } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';
import type { Part, PartSink } from '../format.ts';
import { PROTECTED_MAIL } from '../format.ts';
import { sliceContent } from '../sliding-window.ts';
import { openPkcs7 } from '../smime/pkcs7.ts';
import { isMailContent, mayWrapMail } from '../smime/signed-mail.ts';
import { isLegacyCharset } from '../text/charsets.ts';
import { charsetOf } from '../text/code-page-of.ts';
import { addFile } from '../wrappers/add-file.ts';
import { splitBinHex } from '../wrappers/binhex.ts';
import { standInFor } from './absent-parts.ts';
import { Body, splitUuencoded } from './body.ts';
import { contentIdOf, contentLocationOf, type Entity, fileNameOf } from './entity.ts';
import { decodeRawHeader, firstValue } from './header-fields.ts';
import { CUT_SHORT, type Leaf, leavesOf } from './leaves.ts';
import { appleDoubleName, endsMidGroup, explain, hidesParts, isBody, isPkcs7 } from './part-kinds.ts';
import { decodeTransfer } from './transfer-encodings.ts';

type PartFacts = Omit<Part, 'bytes'>;

/** An encoded body is decoded in memory to look for uuencoded files in it. */
const LONGEST_ENCODED_BODY = 32 * 1024 * 1024;
const CUT_PART = 'The message ends inside this file, so it may be incomplete.';
const YENC_OPENING = '=ybegin line=';
const YENC = 'Its text holds a file in yEnc, which is not taken out. A newsreader can decode it.';
const LONG_BODY = 'This is text of the message, too long to show or search in full.';

/** Sorts the leaves of a MIME tree into the body and the attachments. */
export class EntityWalker {
  readonly body = new Body();
  /** The first legacy character set that a part declared, or that a body was judged to be in: the best guess for raw 8-bit bytes in headers. */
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
    let previousName = '';
    for await (const leaf of leavesOf(content, (sentence) => this.incomplete(sentence))) {
      const { entity } = leaf;
      const declared = entity.charset && isLegacyCharset(entity.charset) ? entity.charset : undefined;
      this.charset ??= declared;
      const name = fileNameOf(entity, declared ?? this.charset) || appleDoubleName(entity, previousName);
      previousName = name;
      if (await endsMidGroup(leaf)) {
        leaf.cut = true;
        this.incomplete(CUT_SHORT);
      }
      const standIn = standInFor(entity, name);
      if (standIn) await this.sink.add(standIn);
      else if (hidesParts(leaf)) await this.#addEncodedParts(leaf);
      else if (name === '' && isBody(entity)) await this.#addBody(leaf);
      else await this.#addAttachment(leaf, name);
    }
  }

  /** Keeps the PKCS#7 part that a whole message is wrapped in, and unpacks what it signs. */
  async unwrap(part: PartFacts, bytes: Buffer): Promise<void> {
    const opened = openPkcs7(bytes);
    if (opened.kind === 'signed' && !isMailContent(opened.content)) return addFile(this.sink, { ...part, bytes });
    await this.sink.add({ ...part, bytes });
    if (opened.kind === 'signed') await this.#unpackWrapped(opened.content);
    else if (opened.kind !== 'other') this.incomplete(PROTECTED_MAIL[opened.kind]);
  }

  async #unpackWrapped(entity: Buffer): Promise<void> {
    if (this.#wrappings >= LIMITS.nesting) {
      return this.incomplete(
        `Its signatures or encodings are nested deeper than the limit of ${LIMITS.nesting} levels.`,
      );
    }
    this.#wrappings += 1;
    await this.unpack(bufferContent(entity));
    this.#wrappings -= 1;
  }

  async #addEncodedParts({ entity, content }: Leaf): Promise<void> {
    const header = Buffer.from(`Content-Type: ${firstValue(entity.fields, 'content-type')}\r\n\r\n`, 'latin1');
    await this.#unpackWrapped(Buffer.concat([header, await whole(await decodeTransfer(content, entity.encoding))]));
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
      charset: entity.charset,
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
    if (!isPkcs7(entity, name) || !mayWrapMail(name, entity.parent === null))
      await addFile(this.sink, { ...part, bytes });
    else if (content.size <= LIMITS.messageBytesInMemory) await this.unwrap(part, await whole(bytes));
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
      await addFile(this.sink, {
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
    const decoded = await whole(await decodeTransfer(fitting, encoding));
    const isSplittable = entity.mediaType === 'text/plain' && fitting.size === content.size;
    const { text: bytes, files } = isSplittable ? splitBinHex(decoded) : { text: decoded, files: [] };
    for (const file of files) await addFile(this.sink, { name: '', bytes: file });
    if (bytes.includes(YENC_OPENING)) this.incomplete(YENC);
    this.charset ??= charsetOf([bytes]);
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

async function whole(bytes: Buffer | Chunks): Promise<Buffer> {
  return Buffer.isBuffer(bytes) ? bytes : collect(bytes);
}
