import type { Person } from '../../electron/contract/item.ts';
import type { MessagePreview } from '../../electron/contract/previews.ts';
import { type CardRow, fieldRow } from '../cards/card-rows.ts';
import { formatDateTime, formatPerson, plain } from '../format.ts';

/** Outlook gives these a sender and a time too, although nobody sent them. */
const NOT_SENT = ['appointment', 'contact', 'group', 'task', 'note'];
/** The type of an item that has no name of its own, such as a message that an archiver has changed. */
const MESSAGE_CLASS = /^IPM\./i;

/** What stands above a message's body. The facts of a meeting, contact or task are on its card instead. */
export function headerRows({ message, cards }: MessagePreview, folder?: string | null): CardRow[] {
  const { from, onBehalf, to, cc, bcc, date, fields } = message;
  const ownCard = cards.find(({ fileId }) => !fileId);
  // An appointment lists its owner as a recipient.
  const isOwner = ({ name, address }: Person): boolean =>
    from ? name === from.name && address === from.address : !address;
  const isUnsent = ownCard && NOT_SENT.includes(ownCard.kind) && [...to, ...cc].every(isOwner);
  const people = (persons: Person[]): string => persons.map(formatPerson).join(', ');
  const sender = onBehalf
    ? `${formatPerson(onBehalf.by)} on behalf of ${formatPerson(onBehalf.of)}`
    : from && formatPerson(from);
  const values = {
    From: !isUnsent && sender,
    To: !isUnsent && people(to),
    Cc: people(cc),
    Bcc: people(bcc),
    Sent: !isUnsent && date && formatDateTime(date),
    Folder: folder,
  };
  const facts = ownCard ? [] : fields.filter(({ label, value }) => !(label === 'Type' && MESSAGE_CLASS.test(value)));
  return [
    ...Object.entries(values).flatMap(([label, value]) => (value ? { label, value: plain(value) } : [])),
    ...facts.map(fieldRow),
  ];
}
