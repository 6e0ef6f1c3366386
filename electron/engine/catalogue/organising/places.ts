// The writer's part in keeping the columns that say where an item lies.

import { folderOf, isMonthFolder } from '../../layout.ts';
import { columnsOf, rowsFor } from '../chosen.ts';
import type { FiledBy, ItemRow } from '../item-row.ts';
import { rowOf } from '../items.ts';
import { keysBelow, pathKey } from '../paths.ts';
import type { Connection } from '../sqlite/connection.ts';
import { FolderIndex, spelledAsIn } from './folders.ts';

export interface PlaceColumns {
  ownKey: string | null;
  homeKey: string | null;
  filedBy: FiledBy | null;
}

export interface Placing {
  path: string;
  ownsFolder: boolean;
  isTopLevel: boolean;
  /** It is top-level, or a mailbox's message. */
  isListed: boolean;
  filedBy?: FiledBy | null;
}

export type PlaceRow = Pick<ItemRow, 'number' | 'parent_id' | 'path' | 'own_key' | 'home_key' | 'filed_by'>;

export function placeColumns(connection: Connection, placing: Placing): PlaceColumns {
  const { path, ownsFolder, isTopLevel, isListed } = placing;
  const home = isListed ? new FolderIndex(connection).homeFor(path, ownsFolder, isTopLevel) : null;
  const isFiled = isTopLevel && home && !isMonthFolder(home);
  return {
    ownKey: ownsFolder ? pathKey(folderOf(path)) : null,
    homeKey: home === null ? null : pathKey(home),
    filedBy: isFiled ? (placing.filedBy ?? 'person') : null,
  };
}

export function updatePlace(connection: Connection, row: PlaceRow, changes: Partial<Placing>): PlaceColumns {
  const placing: Placing = {
    path: row.path,
    ownsFolder: row.own_key !== null,
    isTopLevel: row.parent_id === null,
    isListed: row.home_key !== null,
    filedBy: row.filed_by,
    ...changes,
  };
  const { ownKey, homeKey, filedBy } = placeColumns(connection, placing);
  connection
    .sql('UPDATE items SET path = ?, path_key = ?, own_key = ?, home_key = ?, filed_by = ? WHERE number = ?')
    .run(placing.path, pathKey(placing.path), ownKey, homeKey, filedBy, row.number);
  return { ownKey, homeKey, filedBy };
}

export function updatePlacesIn(connection: Connection, from: string, to: string): void {
  // Owners first, outermost first, since the home of whatever lies in an own folder depends on them.
  const numbers = connection.sql<number>(`
    SELECT number FROM items WHERE path_key > ? AND path_key < ? ORDER BY own_key IS NULL, length(own_key)`);
  const places = columnsOf('number, parent_id, items.path, own_key, home_key, filed_by');
  const key = pathKey(from);
  for (const row of rowsFor<PlaceRow>(connection, places, numbers.pluck().all(...keysBelow(from)))) {
    updatePlace(connection, row, { path: to + row.path.slice(spelledAsIn(row.path, key).length) });
  }
}

/** Where an item's file has turned out to be. */
export interface FollowedPath {
  id: string;
  path: string;
  ownsFolder: boolean;
}

/** All at once, so that items may take each other's paths and own folders. `places` is read several times. */
export function updatePlaces(connection: Connection, places: Iterable<FollowedPath>): void {
  // Owners first, outermost first, since the home of whatever lies in an own folder depends on them.
  const turnOf = ({ path, ownsFolder }: FollowedPath): number =>
    ownsFolder ? path.split('/').length : Number.MAX_SAFE_INTEGER;
  const turns = new Set<number>();
  // No path begins with a slash.
  const release = connection.sql("UPDATE items SET path_key = '/' || id, own_key = NULL WHERE id = ?");
  for (const place of places) {
    release.run(place.id);
    turns.add(turnOf(place));
  }

  for (const turn of [...turns].sort((first, second) => first - second)) {
    for (const place of places) {
      if (turnOf(place) !== turn) continue;
      const { id, path, ownsFolder } = place;
      const row = rowOf(connection, id);
      const filedBy = folderOf(row.path) === folderOf(path) ? row.filed_by : 'person';
      updatePlace(connection, row, { path, ownsFolder, filedBy });
    }
  }
}
