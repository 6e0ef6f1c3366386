import { listen } from '../bridge.ts';
import { moveItems } from '../filing/item-edits.ts';
import { showError, showNotice } from '../state/notices.ts';

/** Rows are dragged as real files, so only main can tell that what was dropped is in the library already. */
export function takeRowDrops(): void {
  // Over the list, a drop is aimed at the folder that is shown. For its own rows that is a drag let go too early.
  let isOverList = false;
  addEventListener('drop', ({ target }) => {
    isOverList = (target as Element).closest('.drop-overlay') !== null;
  });
  // A drop on the shelf raises no event here.
  addEventListener(
    'dragstart',
    () => {
      isOverList = false;
    },
    true,
  );
  listen('rows-dropped', ({ ids, folder }) => {
    if (folder !== undefined && !isOverList) moveItems(ids, folder).catch(showError);
    else
      showNotice({ text: 'That is in Intray already. Drop it on a folder or on another program.', important: false });
  });
}
