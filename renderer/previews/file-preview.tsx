import './file-preview.css';
import { EyeOff } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { isPreviewedImage, itemUrl } from '../../electron/contract/addresses.ts';
import type { Item } from '../../electron/contract/item.ts';
import { request } from '../bridge.ts';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { titleOf } from '../format.ts';
import { LinkedText } from '../mail/linked-text.tsx';
import { MailFrame } from '../mail/mail-frame.tsx';
import { revision } from '../state/from-main.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { NoPreview } from './no-preview.tsx';

const LARGEST_PDF_BYTES = 250e6;

const PdfPreview = lazy(() => import('./pdf-preview.tsx'));

export function FilePreview({ item }: { item: Item }): ReactNode {
  if (item.size === 0) return <Placeholder icon={EyeOff} title="This file is empty" />;
  if (isPreviewedImage(item.mediaType)) return <ImagePreview item={item} />;
  if (item.mediaType !== 'application/pdf') return <TextPreview item={item} />;
  if (item.size > LARGEST_PDF_BYTES) return <NoPreview item={item} reason="This PDF is too large to show here." />;
  return (
    <Suspense fallback={<Loading />}>
      <PdfPreview item={item} />
    </Suspense>
  );
}

function ImagePreview({ item }: { item: Item }): ReactNode {
  const [isBroken, setBroken] = useState(false);
  if (isBroken) return <NoPreview item={item} reason="The picture seems to be damaged." />;
  return (
    <div className="image-preview">
      <img src={itemUrl(item.id)} alt={titleOf(item)} draggable={false} onError={() => setBroken(true)} />
    </div>
  );
}

function TextPreview({ item }: { item: Item }): ReactNode {
  // A document's text is read some time after it is stored.
  const { value: preview, error } = useLoaded(useStore(revision), () => request('preview-text', item.id));
  if (error || preview === null) return <NoPreview item={item} reason={error} />;
  if (!preview) return <Loading />;
  return (
    <>
      {preview.form === 'extract' && (
        <p className="preview-note">Only the text is shown. Open the file for its layout.</p>
      )}
      {preview.cut && <p className="preview-note">Only the beginning is shown. Open the file for the rest.</p>}
      {preview.form === 'html' ? (
        <MailFrame html={preview.text} />
      ) : (
        <div className="body-text" data-form={preview.form} dir="auto">
          <LinkedText text={preview.text} />
        </div>
      )}
    </>
  );
}
