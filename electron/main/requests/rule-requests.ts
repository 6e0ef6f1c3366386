import type { OperationReport } from '../../contract/operations.ts';
import type { RuleSummary } from '../../contract/rules.ts';
import { describeRuleRun, noRuleActions } from '../../contract/wording.ts';
import type { Services } from '../app-state.ts';
import type { CallOptions } from '../engine-client/connection.ts';
import { chooseFolder } from '../window/dialogs.ts';
import type { MainHandlers } from './router.ts';

/** What the rules do with no longer a pause than this is told as one. */
const QUIET_MS = 1500;

/** Requests of the Settings page for rules. */
export function ruleRequests({ page, engine, activity }: Services) {
  let copyFolder = '';

  function runRules(title: string, call: (options: CallOptions) => Promise<RuleSummary>): Promise<void> {
    return activity.run({ title, subject: 'Rules', retry: { run: () => runRules(title, call) } }, async (job) => {
      const onReport = (report: OperationReport): void =>
        report.type === 'notice' ? page.warn(report.text) : job.follow(report);
      page.inform(describeRuleRun(await call({ signal: job.signal, onReport })));
    });
  }

  return {
    async 'choose-rule-folder'() {
      const folder = await chooseFolder(page.window, 'Copy matches to');
      if (!folder) return null;
      copyFolder = await engine.call('prepare-copy-folder', folder);
      return copyFolder;
    },
    async 'save-rule'({ draft: { id, copies, ...draft }, keepsFolder }) {
      const before = keepsFolder && (await engine.call('rules', undefined)).find((rule) => rule.id === id);
      const rule = { ...draft, copyTo: copies ? (before ? before.copyTo : copyFolder) : null };
      await (id === undefined ? engine.call('add-rule', rule) : engine.call('edit-rule', { ...rule, id }));
    },
    'apply-rule': (rule) => runRules('Applying a rule', (options) => engine.call('apply-rules', { rule }, options)),
    'retry-rules': () => runRules('Running the rules', (options) => engine.call('run-rules', undefined, options)),
  } satisfies Partial<MainHandlers>;
}

/** Says what the rules did in the background, so that nobody wonders where a drop went. */
export function announceRuleActions({ page, engine }: Services): void {
  let summary = noRuleActions();
  let announcing: NodeJS.Timeout | undefined;
  engine.on('rule', ({ action }) => {
    summary[action] += 1;
    clearTimeout(announcing);
    announcing = setTimeout(() => {
      page.inform(describeRuleRun(summary));
      summary = noRuleActions();
    }, QUIET_MS);
  });
}
