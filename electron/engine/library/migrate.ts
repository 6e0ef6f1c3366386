import type { Database } from 'better-sqlite3';

// Each file in migrations/ exports its SQL, and its place in the order of names is the version it leads to.
const modules = import.meta.glob<string>('./migrations/*.ts', { eager: true, import: 'sql' });
const MIGRATIONS = Object.entries(modules)
  .sort(([first], [second]) => (first < second ? -1 : 1))
  .map(([, sql]) => sql);

export const FORMAT_VERSION = MIGRATIONS.length;

export function versionOf(database: Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

/** All steps commit together or not at all. */
export function migrate(database: Database, target: number = FORMAT_VERSION): void {
  database
    .transaction(() => {
      // Read under the lock, since another process may have just done the work.
      const current = versionOf(database);
      for (const [step, sql] of MIGRATIONS.slice(current, target).entries()) {
        database.exec(sql);
        database.pragma(`user_version = ${current + step + 1}`);
      }
    })
    .immediate();
}
