import { BlockList, isIP } from 'node:net';
import { IntrayError } from '../../contract/failure.ts';

/** The proxy that the environment names for an https connection. An IPv6 `host` comes without brackets. */
export function proxyFor(host: string, port: number, env: NodeJS.ProcessEnv = process.env): URL | undefined {
  const setting = (env.https_proxy || env.HTTPS_PROXY)?.trim();
  const exceptions = (env.no_proxy || env.NO_PROXY || '').toLowerCase().split(/[\s,;]+/);
  if (!setting || exceptions.some((exception) => covers(exception, host.toLowerCase(), port))) return undefined;
  const address = setting.includes('://') ? setting : `http://${setting}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  // Not quoted, since it may hold a password.
  throw new IntrayError('usage', 'HTTPS_PROXY is not an http or https address. Set it like http://proxy:8080.');
}

/** An entry of NO_PROXY is `*`, a domain, an address or a range of addresses, with or without a port. */
function covers(exception: string, host: string, port: number): boolean {
  if (exception === '*') return true;
  const [, name = exception, onlyPort] =
    /^\[(.+)\](?::(\d+))?$/.exec(exception) ?? /^([^:]+):(\d+)$/.exec(exception) ?? [];
  if (onlyPort && Number(onlyPort) !== port) return false;
  if (isIP(host)) return isInRange(name, host);
  const domain = name.replace(/^\*?\./, '');
  return domain !== '' && `.${host}`.endsWith(`.${domain}`);
}

function isInRange(range: string, address: string): boolean {
  const [family, allBits] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [, first = '', bits = allBits] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  if (isIP(first) !== isIP(address) || Number(bits) > allBits) return false;
  const list = new BlockList();
  list.addSubnet(first, Number(bits), family);
  return list.check(address, family);
}
