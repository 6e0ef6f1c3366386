import './message-view.css';
import { MailX, Signature } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { itemUrl } from '../../electron/contract/addresses.ts';
import type { ItemDetails } from '../../electron/contract/operations.ts';
import { inlinePicturesIn, type MessagePreview } from '../../electron/contract/previews.ts';
import { request } from '../bridge.ts';
import { CardView } from '../cards/card-view.tsx';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { titleOf } from '../format.ts';
import { useLoaded } from '../state/store.ts';
import { Attachments } from './attachments.tsx';
import { BodyText } from './body-text.tsx';
import { Conversation } from './conversation.tsx';
import { headerRows } from './header-rows.ts';
import { MailFrame } from './mail-frame.tsx';

/** A longer one may scroll, which the keyboard must be able to do. */
const SHORT_HEADER = 200;

export function MessageView({ details }: { details: ItemDetails }): ReactNode {
  const { id, folder } = details.item;
  const { value: preview, error } = useLoaded(id, () => request('preview-message', id));
  if (!preview && !error) return <Loading />;
  return (
    <>
      {preview && <Headers preview={preview} folder={folder} />}
      {preview?.isSigned && (
        <p className="signed" title="It carries a digital signature. Intray does not check whose, or whether it holds.">
          <Signature size={14} />
          Signed (not checked)
        </p>
      )}
      {preview?.cards.map((card, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: cards have no identity but their place.
        <CardView key={index} card={card} shownTitle={titleOf(details.item)} />
      ))}
      <Attachments details={details} />
      <Conversation id={id} />
      {preview ? (
        <Body {...preview} details={details} />
      ) : (
        <Placeholder icon={MailX} title="The message cannot be shown" text={error} />
      )}
    </>
  );
}

function Headers({ preview, folder }: { preview: MessagePreview; folder?: string | null }): ReactNode {
  const rows = headerRows(preview, folder);
  if (rows.length === 0) return null;
  return (
    <dl className="headers">
      {rows.map(({ label, value }) => (
        <Fragment key={label + value}>
          <dt>{label}</dt>
          <dd tabIndex={value.length > SHORT_HEADER || value.includes('\n') ? 0 : undefined}>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

function Body({ message, references, cards, details }: MessagePreview & { details: ItemDetails }): ReactNode {
  if (message.html?.trim()) return <MailFrame html={message.html} references={references} />;
  const pictures = inlinePicturesIn(details.children);
  if (!message.text.trim() && pictures.length === 0) {
    return cards.length === 0 && <p className="body-text faint">This message has no text.</p>;
  }
  return (
    <BodyText text={message.text.trim()}>
      {pictures.map(({ id, name }) => (
        <img key={id} src={itemUrl(id)} alt={name} draggable={false} />
      ))}
    </BodyText>
  );
}
