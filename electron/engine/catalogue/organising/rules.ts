import { IntrayError } from '../../../contract/failure.ts';
import type { NewRule, Rule } from '../../../contract/rules.ts';
import { pathKey } from '../paths.ts';
import type { Connection } from '../sqlite/connection.ts';

type Row = Omit<Rule, 'tags' | 'attachments'> & { tags: string; attachments: string };

const COPIES =
  'SELECT count(*) FROM rule_copies CROSS JOIN items USING (number) WHERE rule_id = rules.id AND trashed_with IS NULL';

/** In the order in which they run. */
export function listRules(catalogue: Connection): Rule[] {
  const rows = catalogue.sql<Row>(`
    SELECT id, name, query, to_pattern AS "to", name_pattern AS namePattern, tags, copy_to AS copyTo, attachments,
      (${COPIES}) AS pendingCopies, (${COPIES} AND failed) AS failedCopies
    FROM rules ORDER BY number`);
  return rows.all().map((row) => ({ ...row, tags: JSON.parse(row.tags), attachments: JSON.parse(row.attachments) }));
}

export function findRule(catalogue: Connection, idOrName: string): Rule {
  const rule = listRules(catalogue).find(({ id, name }) => id === idOrName || isSameName(name, idOrName));
  if (rule) return rule;
  throw new IntrayError('not-found', `No rule is named ${idOrName}. "intray rule list" shows them.`);
}

export function checkNameIsFree(catalogue: Connection, name: string): void {
  const namesake = listRules(catalogue).find((rule) => isSameName(rule.name, name));
  if (namesake) throw new IntrayError('exists', `There is already a rule named ${namesake.name}. Choose another name.`);
}

export function isSameName(first: string, second: string): boolean {
  return pathKey(first) === pathKey(second);
}

export function insertRule(catalogue: Connection, rule: NewRule): Rule {
  const id = crypto.randomUUID();
  checkNameIsFree(catalogue, rule.name);
  catalogue
    .sql(`
      INSERT INTO rules (id, name, query, to_pattern, name_pattern, tags, copy_to, attachments)
      VALUES (@id, @name, @query, @to, @namePattern, @tags, @copyTo, @attachments)`)
    .run({ ...rule, id, tags: JSON.stringify(rule.tags), attachments: JSON.stringify(rule.attachments) });
  return findRule(catalogue, id);
}

export function deleteRule(catalogue: Connection, id: string): void {
  catalogue.sql('DELETE FROM rules WHERE id = ?').run(id);
  catalogue.sql('DELETE FROM rule_inputs WHERE NOT EXISTS (SELECT 1 FROM rules)').run();
}

/** Keeps the rules that file in a folder with it when it moves. */
export function repointRules(catalogue: Connection, from: string, to: string): void {
  const depth = from.split('/').length;
  for (const rule of listRules(catalogue)) {
    const parts = rule.to?.split('/') ?? [];
    // Braces in the new name would read as a field.
    if (!isSameName(parts.slice(0, depth).join('/'), from) || /[{}]/.test(to)) continue;
    catalogue.sql('UPDATE rules SET to_pattern = ? WHERE id = ?').run([to, ...parts.slice(depth)].join('/'), rule.id);
  }
}
