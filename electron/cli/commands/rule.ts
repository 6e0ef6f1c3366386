import type { Command } from 'commander';
import type { OperationReport } from '../../contract/operations.ts';
import type { Rule, RuleSummary } from '../../contract/rules.ts';
import type { AttachmentType } from '../../contract/save-options.ts';
import { counted, describeRuleRun } from '../../contract/wording.ts';
import { gather, typeOption } from '../options.ts';
import type { Register, Session } from '../session.ts';
import { describeAction, printable } from '../text.ts';

interface AddFlags {
  query: string;
  to?: string;
  name?: string;
  tag?: string[];
  copyTo?: string;
  attachments?: boolean;
  type?: AttachmentType[];
}

export const registerRule: Register = (program, session) => {
  const rule = program.command('rule').description('file, rename, tag and copy out whatever arrives');
  registerRuleAdd(rule, session);

  const onReport = (report: OperationReport): void => {
    if (report.type === 'rule') session.print(report.action, () => describeAction(report.action));
    else session.printReport(report);
  };
  const finish = (summary: RuleSummary, dryRun = false): void => {
    if (summary.failed > 0) session.fail();
    session.say(describeRuleRun(summary, { dryRun }));
  };

  rule
    .command('list')
    .description('list the rules, in the order in which they run')
    .action(async () => {
      const rules = await session.run('rules', undefined);
      for (const found of rules) session.print(found, () => describe(found));
      if (rules.length === 0 && !session.json) session.note('There are no rules.');
    });

  rule
    .command('remove <name>')
    .description('remove a rule, and the copies that it has yet to make')
    .action(async (given: string) => {
      const { id, name } = await session.run('remove-rule', given);
      session.print({ id, outcome: 'removed' }, () => printable(`removed  ${name}`));
    });

  rule
    .command('apply [name]')
    .description('run one rule, or all, on what is stored already')
    .option('--dry-run', 'only say what it would do')
    .action(async (name: string | undefined, { dryRun }: { dryRun?: boolean }) => {
      finish(await session.run('apply-rules', { rule: name, dryRun }, onReport), dryRun);
    });

  rule
    .command('retry')
    .description('do only what is still waiting, such as copies that failed')
    .action(async () => {
      await session.run('read-text', undefined);
      finish(await session.run('run-rules', undefined, onReport));
    });
};

function registerRuleAdd(rule: Command, session: Session): void {
  rule
    .command('add <name>')
    .description('add a rule, which runs after those that are there')
    .requiredOption('--query <words>', 'what it matches')
    .option('--to <pattern>', 'move the whole input to this folder of the library, such as "Suppliers/{domain}"')
    .option('--name <pattern>', 'what to call each copy, or without --copy-to, each match')
    .option('--tag <tag>', 'tag each match; may be repeated', gather)
    .option('--copy-to <folder>', 'copy each match to this folder outside the library')
    .option('--attachments', "copy a matching message's attachments in its place, as save does")
    .addOption(typeOption('the same, but only those of this type; may be repeated'))
    .action(async (name: string, flags: AddFlags) => {
      const { query, to = null, name: namePattern = null, tag: tags = [], copyTo = null } = flags;
      const attachments = flags.type ?? (flags.attachments ? [] : null);
      const added = await session.run('add-rule', { name, query, to, namePattern, tags, copyTo, attachments });
      session.print(added, () => describe(added));
    });
}

function describe({ name, query, to, namePattern, tags, copyTo, attachments, pendingCopies }: Rule): string {
  const copied = attachments ? `${attachments.join(', ')} attachments `.trimStart() : '';
  const actions = [
    to && `move to ${to}`,
    tags.length > 0 && `tag ${tags.join(', ')}`,
    copyTo
      ? `copy ${copied}to ${copyTo}${namePattern ? ` as ${namePattern}` : ''}`
      : namePattern && `rename ${namePattern}`,
    pendingCopies > 0 && `${counted(pendingCopies, 'file')} yet to copy`,
  ];
  return printable(`${name}  [${query}]  ${actions.filter(Boolean).join('; ')}`);
}
