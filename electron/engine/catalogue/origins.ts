import type { Origin } from '../archives/manifest/manifest.ts';
import type { Library } from '../storage/library.ts';

/** The items that wait for their parents, by id. */
export function originsIn(library: Library): Map<string, Origin> {
  const rows = library
    .sql<Origin & { id: string }>(`
      SELECT id, origins.parent_id AS parentId, parent_path AS parentPath, origins.path
      FROM origins CROSS JOIN items USING (id) ORDER BY number`)
    .all();
  return new Map(rows.map(({ id, ...origin }) => [id, origin]));
}

/** Call it inside `Library.write`. */
export function noteOrigin(library: Library, id: string, origin: Origin): void {
  library.sql('INSERT INTO origins VALUES (@id, @parentId, @parentPath, @path)').run({ id, ...origin });
}
