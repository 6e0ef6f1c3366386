import { mkdirSync } from 'node:fs';
import type { Item, Message, Person } from '../../electron/contract/item.ts';
import type { CatalogueWriter } from '../../electron/engine/catalogue/writer.ts';
import { LIMITS } from '../../electron/engine/limits.ts';
import type { Library } from '../../electron/engine/storage/library.ts';
import { removeItems } from '../../electron/engine/storage/trash.ts';
import { type Entry, writeEntry } from './catalogue-entries.ts';

const COMMON_WORDS = `the of and to a in for is on that you with we this be please are your as at have will from our it
  regards thanks attached invoice order meeting report price list contract project payment delivery offer team company
  information customer account budget review update schedule quarterly grüße März résumé Łódź København`.split(/\s+/);
const SYLLABLES = `a an ar ba be ca co com con de di e en er es fa fi go ha i in ing ja ke la li lo ma me mo na ne o or
  pa per pro qu ra re ri sa se si so st ta te ter ti tion to u un ve vi wa yo zé`.split(/\s+/);
const JAPANESE_WORDS = 'の を に は します ください 東京 請求書 会議 資料 確認 契約 見積 発注 納期 報告'.split(' ');
const DOMAINS = ['example.com', 'example.org', 'example.net'];
const OFFICE = 'application/vnd.openxmlformats-officedocument';
const FILE_TYPES = [
  ['pdf', 'application/pdf'],
  ['docx', `${OFFICE}.wordprocessingml.document`],
  ['jpg', 'image/jpeg'],
  ['xlsx', `${OFFICE}.spreadsheetml.sheet`],
  ['pptx', `${OFFICE}.presentationml.presentation`],
  ['txt', 'text/plain'],
  ['zip', 'application/zip'],
];
export const TAGS = ['Paid', 'To answer', 'Urgent', 'Contract', 'Tax', 'Audit'];
const FIRST_DATE = Date.UTC(2017, 0, 1);
const TEN_YEARS = 3650 * 86_400_000;
const ITEMS_PER_WRITE = 500;
const ITEMS_PER_BOOK = 10_000;

/** The last word of each text that is as long as the limit allows. */
export const WORD_AT_END_OF_BOOKS = 'xylophone';

/** Words, people and texts that are the same at every run. Frequencies fall with rank, as in real language. */
export class Inventor {
  #state = 1;
  readonly #words = [...COMMON_WORDS, ...Array.from({ length: 80_000 }, () => this.#madeUpWord())];
  readonly #japanese = [...JAPANESE_WORDS, ...Array.from({ length: 5000 }, () => this.#madeUpKanji())];
  readonly #people = Array.from({ length: 2000 }, (_, index) => {
    const [role, company] = [this.#madeUpWord(), this.#madeUpWord()];
    return { name: `${role} ${company}`, address: `${role}@${company}.${DOMAINS[index % DOMAINS.length]}` };
  });

  random(): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state / 2_147_483_647;
  }

  pick<T>(ranked: T[]): T {
    return ranked[Math.floor((ranked.length + 1) ** this.random()) - 1] as T;
  }

  person(): Person {
    return this.pick(this.#people);
  }

  words(count: number, japanese = false): string {
    const word = () => (this.random() < 0.02 ? Math.floor(1e6 ** this.random()) : this.pick(this.#words));
    return Array.from({ length: count }, japanese ? () => this.pick(this.#japanese) : word).join(japanese ? '' : ' ');
  }

  /** Between a tenth and ten times the typical number of words, and one time in twenty in Japanese. */
  text(typicalWords: number): string {
    return this.words(Math.ceil(typicalWords * 10 ** (this.random() - this.random())), this.random() < 0.05);
  }

  #madeUpWord(): string {
    const syllable = () => SYLLABLES[Math.floor(this.random() * SYLLABLES.length)];
    return Array.from({ length: 2 + Math.floor(this.random() * 3) }, syllable).join('');
  }

  #madeUpKanji(): string {
    return String.fromCharCode(0x4e00 + this.random() * 2000, 0x4e00 + this.random() * 2000);
  }
}

/**
 * Catalogues at least `count` items, whose files are tiny or absent: ten years of mail in folders, with tags and attachments,
 * one text of five million characters in each 10,000 items, and some items in the trash or in need of attention.
 */
export function fillLibrary(library: Library, count: number, { withFiles = false } = {}): void {
  const invent = new Inventor();
  const doomed: string[] = [];
  const conversations: string[][] = Array.from({ length: 100 }, () => []);
  let added = 0;
  let folder = '2026/01';
  let writer: CatalogueWriter;
  let nextBook = ITEMS_PER_BOOK / 2;

  function add(entry: Entry): Item {
    added += 1;
    const status = invent.random() < 0.005 ? 'partial' : 'ok';
    const size = Math.floor(1000 * 5000 ** invent.random());
    const file = withFiles ? { bytes: Buffer.from(String(added).padEnd(size % 1000)) } : { size };
    return writeEntry(library, writer, { path: `${folder}/${added}`, status, ...file, ...entry });
  }

  /** Four in five are filed under one of 2,000 clients, and one in ten has a tag. A message has a folder to itself. */
  function addInput(entry: Entry): Item {
    folder = invent.random() < 0.8 ? `Clients/${invent.person().name}/${2017 + (added % 10)}` : '2026/01';
    const { date, subject } = entry.message ?? {};
    if (date) folder += `/${date.slice(0, 10)} ${subject.slice(0, 40).trim()} ${added + 1}`;
    mkdirSync(library.absolute(folder), { recursive: true });
    return add({ ...entry, tags: invent.random() < 0.1 ? [invent.pick(TAGS)] : [] });
  }

  function addFile(parentId: string | null): void {
    const [extension, mediaType] = invent.pick(FILE_TYPES);
    const text = extension === 'jpg' || extension === 'zip' ? undefined : invent.text(300);
    (parentId ? add : addInput)({ parentId, name: `${invent.words(3)}.${extension}`, mediaType, text });
  }

  /** Conversations have from 1 to 100 messages, and lie interleaved. */
  function replyHeaders(): Pick<Message, 'messageId' | 'repliesTo'> {
    const slot = added % conversations.length;
    if (conversations[slot].length > slot) conversations[slot] = [];
    const [messageId, repliesTo] = [`<${added}@example.com>`, [...conversations[slot]]];
    conversations[slot].push(messageId);
    return { messageId, repliesTo };
  }

  function addMessage(): void {
    const date = new Date(FIRST_DATE + TEN_YEARS * (added / count) * invent.random() ** 0.1).toISOString();
    const [subject, from, to] = [invent.words(5), invent.person(), [invent.person(), invent.person()]];
    const { id } = addInput({
      name: `${subject}.msg`,
      message: { subject, from, to, date, text: invent.text(100), ...replyHeaders() },
    });
    while (invent.random() < 0.45) addFile(id);
    while (invent.random() < 0.3) add({ parentId: id, name: 'image001.png', mediaType: 'image/png', inline: true });
    if (invent.random() < 0.02) doomed.push(id);
  }

  while (added < count) {
    const end = Math.min(count, added + ITEMS_PER_WRITE);
    library.write((write) => {
      writer = write.writer;
      while (added < end) invent.random() < 0.9 ? addMessage() : addFile(null);
      if (added < nextBook) return;
      const book = invent.words(LIMITS.textCharacters / 5).slice(0, LIMITS.textCharacters - 20);
      add({ name: 'handbook.pdf', mediaType: 'application/pdf', text: `${book} ${WORD_AT_END_OF_BOOKS}` });
      nextBook += ITEMS_PER_BOOK;
    });
  }
  removeItems(library, doomed);
}
