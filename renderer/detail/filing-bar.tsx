import '../filing/tags.css';
import './filing-bar.css';
import { Folder, FolderInput, FolderX, NotepadText, Pencil, Tag } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ItemDetails } from '../../electron/contract/operations.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { plain } from '../format.ts';
import { openFolder } from '../state/folders.ts';
import { goTo } from '../state/query.ts';

/** Where an item is filed, its tags and its note, with the buttons that change them. */
export function FilingBar({ details: { item, filedIn, trashed } }: { details: ItemDetails }): ReactNode {
  return (
    <section className="filing-bar" aria-label="Filing">
      <div>
        <div className="filing-facts">
          {filedIn === null ? (
            <span className="filing-place faint">
              <FolderX size={14} />
              Not filed yet
            </span>
          ) : (
            <button
              type="button"
              className="filing-place"
              title={`Filed in ${plain(filedIn)}`}
              disabled={trashed}
              onClick={() => openFolder(filedIn)}
            >
              <Folder size={14} />
              <span className="unseen">Filed in </span>
              <span className="clipped">{plain(filedIn).replaceAll('/', ' › ')}</span>
            </button>
          )}
          {item.tags.map((tag) => (
            <button
              key={tag}
              type="button"
              className="tag"
              title={`Show all tagged ${tag}`}
              onClick={() => goTo({ tag })}
            >
              {tag}
            </button>
          ))}
        </div>
        {!trashed && (
          <>
            {item.parentId === null && (
              <Button label="Move to…" icon={FolderInput} look="quiet" onClick={() => runCommand('move')} />
            )}
            <Button label="Rename…" icon={Pencil} look="icon" onClick={() => runCommand('rename')} />
            <Button label="Tags…" icon={Tag} look="icon" onClick={() => runCommand('tag')} />
            <Button label="Note…" icon={NotepadText} look="icon" onClick={() => runCommand('note')} />
          </>
        )}
      </div>
      {item.note && (
        <p className="filing-note" role="note" dir="auto">
          {item.note}
        </p>
      )}
    </section>
  );
}
