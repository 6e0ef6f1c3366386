import type { Message, Person } from '../../../contract/item.ts';
import { BARRIER, fold, nextClusterStart, tokensOf } from '../../../contract/query/fold.ts';
import { LIMITS } from '../../limits.ts';
import { collectDeadText } from '../../v8-tuning.ts';
import { MARKS, marked, senderToken } from './marks.ts';

const PASSAGE_LENGTH = 3000;
/** How far a match may run on into the next passage and still be found for a snippet. */
export const PASSAGE_OVERLAP = 200;
const SORT_KEY_LENGTH = 80;

/** A body, or the text of a file, made ready for the index. */
export interface TextWords {
  passages: { text: string; folded: string }[];
  /** Words that find the text though it does not show them, folded, and each after a barrier. */
  spellings: string;
}

/** All that is costly to work out for the index, so that another thread can do it. */
export interface Words {
  /** The name, subject, people and fields. */
  tokens: string;
  titleKey: string;
  body: TextWords;
  message?: { senderKey: string; people: string; headers: string };
}

export function wordsOf(name: string, message?: Message): Words {
  const titleKey = sortKey(message?.subject?.trim() || name);
  if (!message) return { tokens: tokensOf(name), titleKey, body: wordsOfText('') };

  const { from, onBehalf, to, cc, bcc, fields, text, htmlOnlyText } = message;
  const senders = onBehalf ? [onBehalf.by, onBehalf.of] : from ? [from] : [];
  const addresses = new Set([from, ...senders].map((person) => senderToken(person?.address ?? '')));
  const [sender, recipients] = [tokensOfPeople(senders), tokensOfPeople([...to, ...cc, ...bcc])];
  const rest = [name, message.subject ?? '', ...fields.map(({ value }) => value)].map(tokensOf);
  const headers = [
    ...Object.entries({ From: senders, To: to, Cc: cc, Bcc: bcc }).map(([label, people]) => ({
      label,
      value: people.map((person) => `${person.name} ${person.address}`.trim()).join(', '),
    })),
    ...fields.map(({ label, value, day }) => ({ label, value: day ?? value })),
  ];
  return {
    tokens: [...rest, sender, recipients].join(` ${BARRIER} `),
    titleKey,
    body: wordsOfText(htmlOnlyText ? `${text}\n\n${htmlOnlyText}` : text),
    message: {
      senderKey: sortKey(from?.name || from?.address || ''),
      people: `${marked(MARKS.from, sender)} ${marked(MARKS.to, recipients)} ${[...addresses].join(' ')}`,
      headers: headers.flatMap(({ label, value }) => (value ? `${label}: ${value}` : [])).join(' · '),
    },
  };
}

export function wordsOfText(text: string, spellings: Iterable<string> = []): TextWords {
  const tidy = text.slice(0, LIMITS.textCharacters).replaceAll('\0', ' ').trim();
  const passages: TextWords['passages'] = [];
  for (let start = 0, end = 0; start < tidy.length; start = end) {
    end = endOfPassage(tidy, start);
    const passage = tidy.slice(start, end);
    // Folding puts two spaces between Chinese characters. Not `replace`, whose result holds on to each of its pieces.
    passages.push({ text: passage, folded: fold(passage).split('  ').join(' ') });
  }
  const words = { passages, spellings: Array.from(spellings, (spelling) => ` ${BARRIER} ${fold(spelling)}`).join('') };
  collectDeadText(lengthOf(words));
  return words;
}

/** In folded characters, of which a Chinese one makes two. */
export function lengthOf({ passages, spellings }: TextWords): number {
  return passages.reduce((sum, { folded }) => sum + folded.length, spellings.length);
}

/** Between words where there are any, and never inside a character. */
function endOfPassage(text: string, start: number): number {
  const end = start + PASSAGE_LENGTH;
  if (end >= text.length) return text.length;
  const gap = text.slice(end, end + PASSAGE_OVERLAP).search(/[\s,;、。]/);
  return gap >= 0 ? end + gap : nextClusterStart(text, end);
}

function tokensOfPeople(people: Person[]): string {
  return people
    .flatMap(({ name, address }) => [tokensOf(name), tokensOf(address)])
    .filter((tokens) => tokens !== '')
    .join(` ${BARRIER} `);
}

/** Sorts Ärger beside Anna, and 2 before 10: each number is led by its length. */
export function sortKey(text: string): string {
  return tokensOf(text.slice(0, SORT_KEY_LENGTH)).replace(
    /0*(\d+)/g,
    (_, digits: string) => `0${String.fromCharCode(64 + digits.length)}${digits}`,
  );
}
