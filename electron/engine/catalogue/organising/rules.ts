import { IntrayError } from '../../../contract/failure.ts';
import type { NewRule, Rule } from '../../../contract/rules.ts';
import { adviceOnMissing } from '../../advice.ts';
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
  const next = adviceOnMissing({ commandLine: '"intray rule list" shows them.' });
  throw new IntrayError('not-found', `No rule is named ${idOrName}. ${next}`);
}

export function checkNameIsFree(catalogue: Connection, name: string, ownId?: string): void {
  const namesake = listRules(catalogue).find((rule) => rule.id !== ownId && isSameName(rule.name, name));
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
    .run(valuesOf(id, rule));
  return findRule(catalogue, id);
}

export function updateRule(catalogue: Connection, id: string, rule: NewRule): Rule {
  checkNameIsFree(catalogue, rule.name, id);
  catalogue
    .sql(`
      UPDATE rules SET name = @name, query = @query, to_pattern = @to, name_pattern = @namePattern, tags = @tags,
        copy_to = @copyTo, attachments = @attachments
      WHERE id = @id`)
    .run(valuesOf(id, rule));
  if (rule.copyTo === null) catalogue.sql('DELETE FROM rule_copies WHERE rule_id = ?').run(id);
  return findRule(catalogue, id);
}

function valuesOf(id: string, rule: NewRule): Omit<Row, 'pendingCopies' | 'failedCopies'> {
  return { ...rule, id, tags: JSON.stringify(rule.tags), attachments: JSON.stringify(rule.attachments) };
}

export function swapRules(catalogue: Connection, first: string, second: string): void {
  const numberOf = catalogue.sql<number>('SELECT number FROM rules WHERE id = ?').pluck();
  const [firstNumber, secondNumber] = [numberOf.get(first), numberOf.get(second)];
  const renumber = catalogue.sql('UPDATE rules SET number = ? WHERE id = ?');
  // By way of 0, since no two may have the same number even for a moment.
  renumber.run(0, first);
  renumber.run(firstNumber, second);
  renumber.run(secondNumber, first);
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
