import { expect, test } from 'vitest';
import { proxyFor } from '../../../../electron/engine/network/proxy.ts';

test.each([
  ['*', 'files.example.com', true],
  ['example.com', 'files.example.com', true],
  ['example.com', 'badexample.com', false],
  ['example.org, .EXAMPLE.com', 'example.com', true],
  ['example.org;*.example.com', 'files.example.com', true],
  ['example.com:443', 'example.com', true],
  ['example.com:8443', 'example.com', false],
  ['192.0.2.0/24', '192.0.2.7', true],
  ['192.0.2.0/99,2.7,192.0.2.70', '192.0.2.7', false],
  ['[2001:db8::1]:443', '2001:db8::1', true],
  ['2001:db8::/32', '2001:db8::1', true],
  [' , ', 'example.com', false],
])('NO_PROXY=%s, for %s: %s', (NO_PROXY, host, isDirect) => {
  const proxy = proxyFor(host, 443, { HTTPS_PROXY: 'proxy.example.com:8080', NO_PROXY });
  expect(proxy?.href).toBe(isDirect ? undefined : 'http://proxy.example.com:8080/');
});

test('a proxy of another kind is refused, without quoting its password', () => {
  expect(() => proxyFor('example.com', 443, { https_proxy: 'socks5://desk:hidden@proxy.example.com' })).toThrow(
    /^HTTPS_PROXY is not(?!.*hidden)/,
  );
});
