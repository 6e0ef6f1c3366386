import type { ReactNode } from 'react';
import { formatNumber } from '../format.ts';
import { findFolder, listings } from '../state/folders.ts';
import { changeQuery, isNarrowed, query } from '../state/query.ts';
import { useStore } from '../state/store.ts';

/** A search always reaches into subfolders, so the choice is only there for browsing. */
export function SubfolderChoice(): ReactNode {
  const [current, known] = [useStore(query), useStore(listings)];
  const folder = current.folder === undefined ? undefined : findFolder(known, current.folder);
  if (!folder || folder.total === folder.count || isNarrowed(current)) return null;
  return (
    <div className="list-hint">
      <label className="choice">
        <input
          type="checkbox"
          checked={current.subfolders ?? false}
          onChange={({ target }) => changeQuery({ subfolders: target.checked || undefined })}
        />
        Include the {formatNumber(folder.total - folder.count)} in subfolders
      </label>
    </div>
  );
}
