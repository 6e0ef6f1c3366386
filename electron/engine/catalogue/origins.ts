import type { Connection } from './sqlite/connection.ts';

/** Where an item belongs whose parent did not come with it. */
export interface Origin {
  parentId: string;
  parentPath: string;
  path: string;
}

/** The items that wait for their parents, by id. */
export function originsIn(catalogue: Connection): Map<string, Origin> {
  const rows = catalogue
    .sql<Origin & { id: string }>(`
      SELECT id, origins.parent_id AS parentId, parent_path AS parentPath, origins.path
      FROM origins CROSS JOIN items USING (id) ORDER BY number`)
    .all();
  return new Map(rows.map(({ id, ...origin }) => [id, origin]));
}

export function noteOrigin(catalogue: Connection, id: string, origin: Origin): void {
  catalogue.sql('INSERT INTO origins VALUES (@id, @parentId, @parentPath, @path)').run({ id, ...origin });
}
