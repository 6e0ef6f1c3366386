import { requirePackages } from '../debian.ts';
import { runTool } from '../programs.ts';

const SERVER_PACKAGES = ['swift', 'swift-proxy', 'swift-account', 'swift-container', 'swift-object', 'memcached'];

/** Tests object storage against OpenStack Swift on loopback. Arguments go to vitest. */
export default async function testS3(args: string[]): Promise<void> {
  await requirePackages([...SERVER_PACKAGES, 'openssl', 'unzip']);
  await runTool('vitest', 'vitest', ['run', '--config', 'test/s3/vitest.config.ts', ...args]);
}
