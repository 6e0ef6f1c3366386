import { type ReactNode, useState } from 'react';
import type { Item } from '../../electron/contract/item.ts';
import { request } from '../bridge.ts';
import { Loading } from '../components/placeholder.tsx';
import { BodyText } from '../mail/body-text.tsx';
import { MailFrame } from '../mail/mail-frame.tsx';
import type { Problem } from '../readers/calls.ts';
import { revision } from '../state/from-main.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { NoPreview } from './no-preview.tsx';

const PROBLEMS: Record<Problem, string> = {
  damaged: 'seems to be damaged, or holds what Intray cannot show',
  large: 'is too large to show here',
  slow: 'took too long to show',
  locked: 'needs a password',
};

interface TextPreviewProps {
  item: Item;
  /** Why the file is not shown in a better way. */
  failure?: { noun: string; problem: Problem };
}

export function TextPreview({ item, failure }: TextPreviewProps): ReactNode {
  // A document's text is read some time after it is stored, so the page asks again until there is some.
  const [settled, setSettled] = useState<number>();
  const current = useStore(revision);
  const { value: preview, error } = useLoaded(settled ?? current, () => request('preview-text', item.id));
  if (preview && settled === undefined) setSettled(current);

  const why = failure && `This ${failure.noun} ${PROBLEMS[failure.problem]}.`;
  if (error || preview === null) return <NoPreview item={item} reason={error ?? why} />;
  if (!preview) return <Loading />;
  return (
    <>
      {(why || preview.form === 'extract') && (
        <p className="preview-note">{why} Only the text is shown. Open the file for its layout.</p>
      )}
      {preview.cut && <CutNote />}
      {preview.form === 'html' ? (
        <MailFrame html={preview.text} />
      ) : (
        <BodyText text={preview.text} form={preview.form} />
      )}
    </>
  );
}

export function CutNote(): ReactNode {
  return <p className="preview-note">Only the beginning is shown. Open the file for the rest.</p>;
}
