import { type Command, InvalidArgumentError, Option } from 'commander';
import { IntrayError } from '../../contract/failure.ts';
import { type OAuthClient, SIGNING_SCHEMES, type Webhook, type WebhookAttempt } from '../../contract/webhook.ts';
import { counted } from '../../contract/wording.ts';
import type { Register, Session } from '../session.ts';
import { printable } from '../text.ts';

interface AddFlags {
  secretFile: string;
  scheme: Webhook['scheme'];
  header?: string;
  timeout: number;
  tokenUrl?: string;
  clientId?: string;
  clientSecretFile?: string;
  scope?: string;
}

const RESERVED_HEADER = /^(authorization|connection|content-.*|host|transfer-encoding|user-agent|webhook-id)$/i;

export const registerWebhook: Register = (program, session) => {
  const webhook = program.command('webhook').description('tell other systems when something is stored');
  registerWebhookAdd(webhook, session);

  webhook
    .command('list')
    .description('list the endpoints')
    .action(async () => {
      for (const found of await session.run('webhooks', undefined)) session.print(found, () => describe(found));
    });

  webhook
    .command('remove <id-or-url>')
    .description('remove an endpoint, with its waiting events and its log')
    .action(async (given: string) => {
      const { id, url } = await session.run('remove-webhook', given);
      session.print({ id, outcome: 'removed' }, () => `removed  ${url}`);
    });

  webhook
    .command('retry <id-or-url>')
    .description('enable an endpoint again, and queue its failed events')
    .action(async (given: string) => {
      const queued = await session.run('retry-webhook', given);
      session.print(
        { queued },
        () => `Queued ${counted(queued, 'event')}. "intray webhook deliver" sends what is due.`,
      );
    });

  webhook
    .command('log')
    .description('show each attempt and its result, newest first')
    .option('--limit <count>', 'how many to show', wholeNumber(1e9), 1000)
    .action(async ({ limit }: { limit: number }) => {
      for (const attempt of await session.run('webhook-log', limit)) printAttempt(session, attempt);
    });

  webhook
    .command('deliver')
    .description('send the events that are due')
    .option('--now', 'send all that are pending')
    .action(async ({ now = false }: { now?: boolean }) => {
      await session.run('deliver-webhooks', { now }, (report) => {
        if (report.type !== 'attempt') return;
        printAttempt(session, report.attempt);
        if (report.attempt.outcome !== 'delivered') session.fail();
      });
    });
};

function registerWebhookAdd(webhook: Command, session: Session): void {
  webhook
    .command('add')
    .description('add an endpoint')
    .argument('<url>', 'https, or http to this machine')
    .requiredOption('--secret-file <file>', 'the signing secret; it is read at each delivery')
    .addOption(new Option('--scheme <name>', 'how to sign').choices(SIGNING_SCHEMES).default('standard'))
    .option('--header <name>', 'the header for the signature, with --scheme body', headerName)
    .option('--timeout <seconds>', 'how long to wait for an answer', wholeNumber(300), 15)
    .option('--token-url <url>', 'where to get an OAuth 2 client-credentials token')
    .option('--client-id <id>', 'the OAuth client')
    .option('--client-secret-file <file>', "the OAuth client's secret")
    .option('--scope <scope>', 'the OAuth scope')
    .action(async (url: string, flags: AddFlags) => {
      const { secretFile, scheme, header = null, timeout: timeoutSeconds } = flags;
      if ((scheme === 'body') !== (header !== null))
        throw new IntrayError('usage', '--scheme body and --header go together.');
      const given = { url, secretFile, scheme, header, timeoutSeconds, oauth: oauthClient(flags) };
      const added = await session.run('add-webhook', given);
      session.print(added, () => describe(added));
    });
}

function oauthClient({ tokenUrl, clientId, clientSecretFile, scope }: AddFlags): OAuthClient | null {
  if (tokenUrl && clientId && clientSecretFile) return { tokenUrl, clientId, secretFile: clientSecretFile, scope };
  if ((tokenUrl ?? clientId ?? clientSecretFile ?? scope) === undefined) return null;
  throw new IntrayError('usage', 'OAuth needs all of --token-url, --client-id and --client-secret-file.');
}

function headerName(name: string): string {
  if (/^[\w-]+$/.test(name) && !RESERVED_HEADER.test(name)) return name;
  throw new InvalidArgumentError('Give a header of its own, such as X-Signature.');
}

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It takes a whole number from 1 to ${most}.`);
  };
}

function describe({ id, url, scheme, enabled, pending, failed }: Webhook): string {
  return `${id}  ${url}  ${scheme}, ${pending} pending, ${failed} failed${enabled ? '' : ', disabled'}`;
}

function printAttempt(session: Session, attempt: WebhookAttempt): void {
  const { at, outcome, url, name, message, retryAt } = attempt;
  const next = retryAt ? `  (again at ${retryAt})` : '';
  session.print(attempt, () => printable(`${at}  ${outcome.padEnd(9)}  ${url}  ${name}: ${message}${next}`));
}
