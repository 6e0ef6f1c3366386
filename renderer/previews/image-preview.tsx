import { type ReactNode, useState } from 'react';
import { itemUrl } from '../../electron/contract/addresses.ts';
import type { Item } from '../../electron/contract/item.ts';
import { titleOf } from '../format.ts';
import { NoPreview } from './no-preview.tsx';
import { Marks } from './pages/marks.tsx';
import { usePageMatches } from './pages/use-page-matches.ts';
import { useRoom } from './zoom.tsx';

export function ImagePreview({ item }: { item: Item }): ReactNode {
  const [isBroken, setBroken] = useState(false);
  const [picture, setPicture] = useState<HTMLElement | null>(null);
  const size = useRoom(picture);
  const { matches, current } = usePageMatches(item);
  if (isBroken) return <NoPreview item={item} reason="The picture seems to be damaged." />;
  return (
    <div className="image-preview">
      <img
        ref={setPicture}
        src={itemUrl(item.id)}
        alt={titleOf(item)}
        draggable={false}
        onError={() => setBroken(true)}
      />
      <div style={size}>
        <Marks marks={matches.map((match) => ({ match, boxes: match.boxes ?? [] }))} current={current} />
      </div>
    </div>
  );
}
