import type { Database, Statement } from 'better-sqlite3';

/** Gives the prepared statement for some SQL, preparing it on first use. */
export type Statements = <Row = unknown>(sql: string) => Statement<unknown[], Row>;

export function statementCache(database: Database): Statements {
  const prepared = new Map<string, Statement>();
  return <Row>(sql: string) => {
    const statement = prepared.get(sql) ?? database.prepare(sql);
    prepared.set(sql, statement);
    return statement as Statement<unknown[], Row>;
  };
}
