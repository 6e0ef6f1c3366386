import type { Card } from '../../contract/card.ts';
import type { Item, Message } from '../../contract/item.ts';
import { conversationOf } from '../catalogue/mail/conversations.ts';
import { partsOfMessage } from '../catalogue/mail/plumbing.ts';
import { kindOfOutlookItem } from '../formats/cards/kinds.ts';
import { textToHtml } from '../formats/mime/body.ts';
import { readStoredMessage } from '../ingest/unpack/read-message.ts';
import { logged } from '../log.ts';
import type { Library } from '../storage/library.ts';
import { decodeStoredText } from '../text/stored-text.ts';
import type { Handlers } from './context.ts';

const MOST_CARD_BYTES = 4 * 1024 * 1024;
const MOST_CARDS = 200;
const MOST_INVITATIONS = 10;
/** How much of two bodies is compared, in letters and digits. */
const OPENING_LENGTH = 30;

export const handlers = {
  async 'preview-message'(id, { library }) {
    const { shown, plumbing } = partsOfMessage(library.catalogue, id);
    let message = await readStoredMessage(library, id);
    const wrapper = plumbing.wrapper.find(({ kind }) => kind === 'message');
    const wrapped = wrapper && (await readStoredMessage(library, wrapper.id).catch(logged('showing mail failed')));
    if (wrapped) message = withWrapped(message, wrapped);
    return {
      message,
      references: shown.flatMap((part) => referencesTo(library, part)),
      cards: await cardsOfMessage(library, message, plumbing.invitation),
      isSigned: plumbing.signature.length > 0,
    };
  },

  async 'preview-cards'(id, { library }) {
    const { cards, cut } = await cardsInFile(library, library.items.get(id));
    return { cards: cards.slice(0, MOST_CARDS), cut: cut || cards.length > MOST_CARDS };
  },

  conversation: (id, { library: { catalogue } }) => catalogue.snapshot(() => conversationOf(catalogue, id)),
} satisfies Partial<Handlers>;

/** Outlook finds a picture by its file name when it has no id. */
function referencesTo(library: Library, { id, name, inline }: Item): [string, string][] {
  const reference = library.items.factsOf(id).contentId ?? (inline ? name : null);
  return reference ? [[reference, id]] : [];
}

/** A winmail.dat holds the formatted form of its message's text. Where it says something else, both are shown. */
function withWrapped(outer: Message, inner: Message): Message {
  const fields = outer.fields.length > 0 ? outer.fields : inner.fields;
  const [outerWords, innerWords] = [outer.text, inner.text].map((text) => text.replace(/[^\p{L}\p{N}]/gu, ''));
  if (!outerWords || innerWords?.startsWith(outerWords.slice(0, OPENING_LENGTH))) {
    return { ...outer, fields, text: outerWords ? outer.text : inner.text, html: outer.html ?? inner.html };
  }
  if (!innerWords) return { ...outer, fields };
  const html = outer.html || inner.html ? [outer, inner].map(({ html, text }) => html ?? textToHtml(text)) : null;
  return { ...outer, fields, text: `${outer.text}\n\n${inner.text}`, html: html?.join('<hr>') ?? null };
}

/** Mail programs send one invitation in several forms. */
async function cardsOfMessage(library: Library, message: Message, invitations: Item[]): Promise<Card[]> {
  const kind = kindOfOutlookItem(message);
  const cards: Card[] = kind ? [{ kind, title: message.subject ?? '', fields: message.fields }] : [];
  for (const file of invitations.slice(0, MOST_INVITATIONS)) {
    const found = (await cardsInFile(library, file).catch(logged('reading an invitation failed')))?.cards ?? [];
    // One that cannot be read here is still offered to a calendar program.
    if (found.length === 0) found.push({ kind: file.card ?? 'appointment', title: file.name, fields: [] });
    for (const card of found.slice(0, MOST_INVITATIONS)) {
      const text = message.text.trim() ? undefined : card.text;
      if (!cards.some((other) => isSameEvent(card, other))) cards.push({ ...card, text, fileId: file.id });
    }
  }
  return cards;
}

function isSameEvent(card: Card, other: Card): boolean {
  const startOf = ({ fields }: Card): string | undefined => {
    const start = fields.find(({ label }) => label === 'Start');
    return start?.day ?? start?.value;
  };
  // A message's subject may have a prefix, such as "Updated:".
  return startOf(card) === startOf(other) && other.title.endsWith(card.title);
}

async function cardsInFile(library: Library, file: Item): Promise<{ cards: Card[]; cut: boolean }> {
  const { readCards } = await import('../formats/cards/read-cards.ts');
  const { text, cut } = await decodeStoredText(library, file, MOST_CARD_BYTES);
  return { cards: readCards(text), cut };
}
