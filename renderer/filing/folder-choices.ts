import { CornerLeftUp, Folder, FolderClock, FolderPlus, type LucideIcon } from 'lucide-react';
import type { FolderSuggestion } from '../../electron/contract/filing.ts';
import { fold, matchFolders, nameOf, parentOf } from './folder-paths.ts';

const SHOWN_FOLDERS = 100;
const REASONS: Record<FolderSuggestion['reason'], string> = {
  thread: 'Same conversation',
  sender: 'Same sender',
  domain: 'Same organisation',
  recent: 'Used lately',
};

export interface Destinations {
  /** Absent until they have loaded, which in a large library is seconds after the suggestions. */
  paths?: string[];
  suggestions: FolderSuggestion[];
  /** What choosing no folder is called, if that is on offer. Its path is ''. */
  none?: string;
}

interface Choice {
  path: string;
  icon: LucideIcon;
  name: string;
  place?: string;
  remark?: string;
}

/** What the picker lists, and how many more folders match. */
export function choicesFor(
  destinations: Destinations | undefined,
  typed: string,
): { choices: Choice[]; hidden: number } {
  // What is typed may fit a folder that has not loaded better than any suggestion.
  if (!destinations || (!destinations.paths && typed !== '')) return { choices: [], hidden: 0 };
  const { paths, suggestions, none } = destinations;
  const reasons = new Map(suggestions.map(({ path, reason }) => [path, REASONS[reason]]));
  const matches = matchFolders([...new Set([...reasons.keys(), ...(paths ?? [])])], typed);
  const choices = matches.slice(0, SHOWN_FOLDERS).map((path): Choice => {
    const remark = reasons.get(path);
    return { path, icon: remark ? FolderClock : Folder, name: nameOf(path), place: parentOf(path), remark };
  });

  const path = typed.trim().replace(/\s*[/\\]+$/, '');
  if (path && fold(matches[0] ?? '') !== fold(path)) {
    choices.push({ path, icon: FolderPlus, name: path, remark: 'New folder' });
  }
  if (paths && none && fold(none).startsWith(fold(typed))) {
    // Before the new folder, so that typing its name does not make a folder of that name.
    choices.splice(Math.min(matches.length, SHOWN_FOLDERS), 0, { path: '', icon: CornerLeftUp, name: none });
  }
  return { choices, hidden: matches.length - SHOWN_FOLDERS };
}
