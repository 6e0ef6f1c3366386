import { type ReactNode, useState } from 'react';
import { itemUrl } from '../../electron/contract/addresses.ts';
import type { Item } from '../../electron/contract/item.ts';
import { titleOf } from '../format.ts';
import { NoPreview } from './no-preview.tsx';

export function ImagePreview({ item }: { item: Item }): ReactNode {
  const [isBroken, setBroken] = useState(false);
  if (isBroken) return <NoPreview item={item} reason="The picture seems to be damaged." />;
  return (
    <div className="image-preview">
      <img src={itemUrl(item.id)} alt={titleOf(item)} draggable={false} onError={() => setBroken(true)} />
    </div>
  );
}
