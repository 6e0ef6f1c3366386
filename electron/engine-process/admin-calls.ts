import { searchIds } from '../engine/catalogue/search/search.ts';
import { listWebhooks } from '../engine/catalogue/webhooks.ts';
import { parseSecret } from '../engine/crypto/secret.ts';
import type { Library } from '../engine/storage/library.ts';
import { resultReport } from './add-calls.ts';
import type { Background } from './background.ts';
import { type CallHandlers, workOptions } from './call-context.ts';

const LISTED_FINDINGS = 500;
const LISTED_ATTEMPTS = 200;

const endpoints = () => import('../engine/webhooks/endpoints.ts');

/** Calls for archives, checks, watched folders and webhooks. Most sessions use none, so each loads when called. */
export function adminCalls(library: Library, background: Background) {
  return {
    async export({ destination, format, recipient, scope }, context) {
      const { exportItems } = await import('../engine/archives/export/export.ts');
      const ids = scope === 'library' ? undefined : Array.isArray(scope) ? scope : searchIds(library.catalogue, scope);
      const recipients = recipient ? [recipient] : undefined;
      return exportItems(library, { destination, format, ids, recipients }, workOptions(context));
    },

    import: ({ source, identityFile }, context) =>
      background.yieldTo(async () => {
        const { importArchive } = await import('../engine/archives/import/import.ts');
        await importArchive(library, source, {
          ...workOptions(context),
          identityFile,
          onResult: (result) => context.report(resultReport(library, result)),
        });
      }),

    async verify(_, context) {
      const { verifyLibrary } = await import('../engine/maintenance/verify.ts');
      const { files, findings } = await verifyLibrary(library, workOptions(context));
      return { files, findings: findings.slice(0, LISTED_FINDINGS), findingCount: findings.length };
    },

    async watch({ folder, remembered, mustExist }, { signal, report }) {
      const { watchFolder } = await import('../engine/watch/watch.ts');
      await watchFolder(library, folder, {
        signal,
        mustExist,
        rememberedSecrets: remembered.map(parseSecret),
        onStart: (source) => report({ type: 'started', source }),
        onResult: (result) => report(resultReport(library, result)),
        onNotice: (text) => report({ type: 'status', text }),
      });
    },

    async webhooks() {
      const { webhookLog } = await import('../engine/catalogue/outbox.ts');
      return { endpoints: listWebhooks(library.catalogue), attempts: webhookLog(library.catalogue, LISTED_ATTEMPTS) };
    },

    async 'retry-webhook'(id) {
      (await endpoints()).retryWebhook(library, id);
    },

    async 'deliver-now'(_, { signal }) {
      const { deliverEvents } = await import('../engine/webhooks/deliver.ts');
      await deliverEvents(library, { now: true, signal });
    },
  } satisfies Partial<CallHandlers>;
}
