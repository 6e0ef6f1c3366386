import { Parser } from 'htmlparser2';
import { type Entry, fromBufferPromise, openPromise, type ZipFile } from 'yauzl';
import type { Content } from '../../bytes/content.ts';
import { byteOrderMark } from '../../bytes/unicode.ts';
import { LIMITS } from '../../limits.ts';
import type { TextSink } from '../text-sink.ts';
import { byteLimit, TextLimitPassed } from '../text-sink.ts';

/** Element names come without their namespace prefix, which each program chooses for itself. */
export interface XmlHandler {
  open(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** A zip file of XML parts, streamed within the limits. */
export class XmlPackage {
  readonly #entries = new Map<string, Entry>();
  readonly #mostBytes: number;
  #unpackedBytes = 0;

  static async read(content: Content, sink: TextSink, work: (parts: XmlPackage) => Promise<void>): Promise<void> {
    // Names are only matched, never used as paths, so yauzl need not refuse odd ones.
    const options = { autoClose: false, decodeStrings: false };
    const zip = await (content.path
      ? openPromise(content.path, options)
      : fromBufferPromise(await content.read(0, content.size), options));
    try {
      const parts = new XmlPackage(zip, sink);
      for await (const entry of zip.eachEntry()) {
        parts.#entries.set(entry.fileNameRaw.toString().replaceAll('\\', '/').toLowerCase(), entry);
        sink.checkTime();
      }
      await work(parts);
    } finally {
      zip.close();
    }
  }

  private constructor(
    private readonly zip: ZipFile,
    private readonly sink: TextSink,
  ) {
    this.#mostBytes = Math.max(sink.limits.unpackedBytes, zip.fileSize * LIMITS.unpackedBytesFactor);
  }

  has(lowerCaseName: string): boolean {
    return this.#entries.has(lowerCaseName);
  }

  /** Parses every part whose lower-case name matches, slide2 before slide10. */
  async parse(pattern: RegExp, handler: XmlHandler): Promise<void> {
    const matching = [...this.#entries].filter(([name]) => pattern.test(name));
    matching.sort(([first], [second]) => first.localeCompare(second, 'en', { numeric: true }));
    for (const [, entry] of matching) await this.#parsePart(entry, handler);
  }

  async #parsePart(entry: Entry, handler: XmlHandler): Promise<void> {
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    const parser = new Parser(
      {
        onopentag: (name, attributes) => handler.open(local(name), attributes),
        ontext: (text) => handler.text?.(text),
        onclosetag: (name) => handler.close?.(local(name)),
      },
      { xmlMode: true },
    );
    let decoder: TextDecoder | undefined;
    for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
      this.#unpackedBytes += chunk.length;
      if (this.#unpackedBytes > this.#mostBytes) throw new TextLimitPassed(byteLimit(this.#mostBytes, 'unpacked data'));
      decoder ??= new TextDecoder(byteOrderMark(chunk)?.form);
      parser.write(decoder.decode(chunk, { stream: true }));
      this.sink.checkTime();
    }
    parser.end();
  }
}
