import type { Item } from '../../../electron/contract/item.ts';
import { bytesOf, Reader } from '../reader.ts';
import { MOST_PAGES, type Pages } from './pages.ts';

export async function openStoredTiff(item: Item, signal: AbortSignal): Promise<Pages> {
  const bytes = await bytesOf(item, 'pages', signal);
  const reader = new Reader(signal);
  const sizes = await reader.call('open-tiff', bytes);
  return {
    sizes: sizes.slice(0, MOST_PAGES),
    total: sizes.length,
    async draw(index, width, wanted) {
      const picture = await reader.call('tiff-page', { index, width }, wanted);
      const canvas = Object.assign(document.createElement('canvas'), { width: picture.width, height: picture.height });
      canvas.getContext('2d')?.drawImage(picture, 0, 0);
      picture.close();
      return canvas;
    },
  };
}
