import type { ReactNode } from 'react';
import type { Item } from '../../electron/contract/item.ts';
import { request } from '../bridge.ts';
import { Loading } from '../components/placeholder.tsx';
import { formatNumber } from '../format.ts';
import { TextPreview } from '../previews/text-preview.tsx';
import { useLoaded } from '../state/store.ts';
import { CardView } from './card-view.tsx';

/** An .ics or .vcf file. One from which no card can be read shows as text. */
export function CardFile({ item }: { item: Item }): ReactNode {
  const { value: preview, error } = useLoaded(item.sha256, () => request('preview-cards', item.id));
  if (error || preview?.cards.length === 0) return <TextPreview item={item} />;
  if (!preview) return <Loading />;
  return (
    <>
      {preview.cards.map((card, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: cards have no identity but their place.
        <CardView key={index} card={card} />
      ))}
      {preview.cut && (
        <p className="preview-note">
          Only the first {formatNumber(preview.cards.length)} are shown. Open the file for the rest.
        </p>
      )}
    </>
  );
}
