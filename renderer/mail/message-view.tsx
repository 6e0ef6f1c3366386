import './message-view.css';
import { MailX } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { isPreviewedImage, itemUrl } from '../../electron/contract/addresses.ts';
import type { Message, Person } from '../../electron/contract/item.ts';
import type { ItemDetails, MessagePreview } from '../../electron/contract/operations.ts';
import { request } from '../bridge.ts';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { formatDateTime, formatPerson, plain } from '../format.ts';
import { useLoaded } from '../state/store.ts';
import { Attachments } from './attachments.tsx';
import { BodyText } from './body-text.tsx';
import { MailFrame } from './mail-frame.tsx';

const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

export function MessageView({ details }: { details: ItemDetails }): ReactNode {
  const { id, folder } = details.item;
  const { value: preview, error } = useLoaded(id, () => request('preview-message', id));
  if (!preview && !error) return <Loading />;
  return (
    <>
      {preview && <Headers message={preview.message} folder={folder} />}
      <Attachments details={details} />
      {preview ? (
        <Body {...preview} details={details} />
      ) : (
        <Placeholder icon={MailX} title="The message cannot be shown" text={error} />
      )}
    </>
  );
}

function Headers({ message, folder }: { message: Message; folder?: string | null }): ReactNode {
  const people = (persons: Person[]): string => persons.map(formatPerson).join(', ');
  const headers = [
    { label: 'From', value: message.from && formatPerson(message.from) },
    { label: 'To', value: people(message.to) },
    { label: 'Cc', value: people(message.cc) },
    { label: 'Bcc', value: people(message.bcc) },
    { label: 'Sent', value: message.date },
    { label: 'Folder', value: folder },
    ...message.fields,
  ].flatMap(({ label, value }) => (value ? { label, value } : []));
  if (headers.length === 0) return null;
  return (
    <dl className="headers">
      {headers.map(({ label, value }) => (
        <Fragment key={label + value}>
          <dt>{label}</dt>
          <dd>{ISO_TIME.test(value) ? formatDateTime(value) : plain(value)}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

function Body({ message, references, details }: MessagePreview & { details: ItemDetails }): ReactNode {
  if (message.html?.trim()) return <MailFrame html={message.html} references={references} />;
  // A rich-text body shows its pictures by position, which its plain text does not keep.
  const pictures = details.children.filter(({ inline, mediaType }) => inline && isPreviewedImage(mediaType));
  if (!message.text.trim() && pictures.length === 0)
    return <p className="body-text faint">This message has no text.</p>;
  return (
    <BodyText text={message.text.trim()}>
      {pictures.map(({ id, name }) => (
        <img key={id} src={itemUrl(id)} alt={name} draggable={false} />
      ))}
    </BodyText>
  );
}
