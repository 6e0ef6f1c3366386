import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { test as base, expect } from '../support/app.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { buildPng } from '../support/window-inputs.ts';

/** A loopback listener that counts connections, so that even a preconnect shows. */
const test = base.extend<{ listener: { url: string; connections(): number } }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  listener: async ({}, use) => {
    let connections = 0;
    const server = createServer((socket) => {
      connections += 1;
      socket.destroy();
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    await use({ url: `http://127.0.0.1:${server.address().port}`, connections: () => connections });
    server.close();
  },
});

function hostileHtml(url: string) {
  const run = `top.hacked = true; fetch('${url}/ran')`;
  return `<html><head><base href="${url}/"><meta http-equiv="refresh" content="0;url=${url}/refresh">
    <link rel="stylesheet" href="${url}/sheet"><link rel="preconnect" href="${url}"><link rel="prefetch" href="${url}/p">
    <style>@import url(${url}/import); @font-face { font-family: x; src: url(${url}/font) }
      body { font-family: x; background: url(${url}/paper) } .sidebar { display: none }</style>
    <style><!-- @import "${url}/word"; p.Word { color: rgb(1, 2, 3); background: url(${url}/word-paper) }
      /* <img src="${url}/in-sheet" onerror="${run}"> */ p::after { content: "<script>${run}</script>" } --></style>
    <style><!-- </style><img onerror="${run}" src=x> --></style>
    <!--[if gte mso 9]><script>${run}</script><img src="${url}/conditional"><![endif]-->
    <script>${run}</script><script src="${url}/script"></script></head>
    <body onload="${run}" background="${url}/old"><p style="background-image: url(${url}/cell)">Harmless words</p>
    <p class=Word>Styled words</p><p><!-- a comment -->Write to &lt;sales@example.com&gt;</p>
    <svg><style>&lt;/style>&lt;img src=x onerror="${run}"></style></svg>
    <math><mtext><table><mglyph><style><!--</style><img title="--&gt;&lt;img src=x onerror=top.hacked=true&gt;"></table></math>
    <noscript><style></noscript><img src=x onerror="${run}"></style></noscript>
    <form><input name=childNodes><input name=nodeName><input name=getAttribute><!-- x --></form>
    <img src="${url}/pixel" onerror="${run}"><img srcset="${url}/set 1x"><img src="relative.png">
    <svg onload="${run}"><image href="${url}/svg"/></svg><iframe src="${url}/frame" srcdoc="<script>${run}</script>"></iframe>
    <object data="${url}/object"></object><embed src="${url}/embed"><video src="${url}/video" poster="${url}/poster" autoplay></video>
    <form action="${url}/form"><input type="image" src="${url}/input"><button>Send</button></form>
    <p><a href="javascript:${run}">script link</a> <a href="file:///nowhere">file link</a> <a href="ms-word:x">app link</a>
    <a href="${url}/page" ping="${url}/ping" target="_top">web link</a> <a href="mailto:sales@example.com">mail link</a>`;
}

test('a hostile message runs no script and makes no request; only web and mail links open', async ({
  intray,
  listener,
}) => {
  const { page } = intray;
  const html = hostileHtml(listener.url);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>top.hacked = true</script><image href="${listener.url}/in-svg"/></svg>`;
  const attachments = [
    { name: 'page.html', mediaType: 'text/html', bytes: html },
    { name: 'drawing.svg', mediaType: 'image/svg+xml', bytes: svg },
  ];
  await intray.add({
    'hostile.eml': buildEml({ subject: '<img src=x onerror="top.hacked=true">', html, attachments }),
  });
  const desktop = await intray.desktop.watch();

  const body = page.frameLocator('iframe');
  await expect(body.getByText('Harmless words')).toBeVisible();
  await expect(body.getByText('Styled words')).toHaveCSS('color', 'rgb(1, 2, 3)');
  await expect(body.getByText('Write to <sales@example.com>')).toBeVisible();
  // Printing writes the markup out, so it must mean the same when it is parsed again.
  const reparsed = await body.locator('html').evaluate((root) => {
    const again = new DOMParser().parseFromString(root.outerHTML, 'text/html');
    const sheets = [...again.querySelectorAll('style')].map((style) => style.textContent).join('');
    return { active: again.querySelectorAll('script, [onerror]').length, hasMarkup: sheets.includes('<') };
  });
  expect(reparsed).toEqual({ active: 0, hasMarkup: false });
  await expect(intray.titles).toHaveText(['<img src=x onerror="top.hacked=true">']);
  await expect(intray.detail).toContainText('2 pictures from the internet not loaded');
  await expect(page.locator('iframe')).toHaveAttribute('sandbox', 'allow-same-origin');
  await expect(body.locator('script, iframe, object, embed, form, link, base, meta, [onerror], [onload]')).toHaveCount(
    0,
  );
  for (const link of ['script link', 'file link', 'app link', 'web link', 'mail link'])
    await body.getByText(link).click();
  await expect.poll(desktop).toEqual([
    ['browse', `${listener.url}/page`],
    ['browse', 'mailto:sales@example.com'],
  ]);

  await intray.detail.getByTitle('page.html').click();
  await expect(intray.detail.getByRole('heading', { name: 'page.html' })).toBeVisible();
  await expect(body.getByText('Harmless words')).toBeVisible();
  await intray.detail.getByRole('button', { name: /^In </ }).click();
  await intray.detail.getByTitle('drawing.svg').click();
  await expect(page.getByRole('img', { name: 'drawing.svg' })).toHaveJSProperty('naturalWidth', 9);

  expect(await page.evaluate(() => window.hacked)).toBeUndefined();
  await expect(page.getByRole('navigation')).toBeVisible();
  await intray.quit();
  expect(listener.connections()).toBe(0);
});

test('the page is sandboxed, isolated and under a strict policy', async ({ intray }) => {
  const preferences = await intray.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webSecurity: true,
  });

  const found = await intray.page.evaluate(async () => {
    const violation = new Promise((resolve) => {
      document.addEventListener('securitypolicyviolation', (event) => resolve(event.originalPolicy));
    });
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.hacked = true' }));
    return {
      policy: await violation,
      globals: ['require', 'process', 'Buffer', 'hacked'].filter((name) => name in window),
      bridge: Object.keys(window.intray).sort(),
      notifications: await Notification.requestPermission(),
      location: (await navigator.permissions.query({ name: 'geolocation' })).state,
    };
  });
  expect(found).toMatchObject({
    globals: [],
    bridge: ['addFiles', 'listen', 'request'],
    notifications: 'denied',
    location: 'denied',
  });
  expect(found.policy).toContain("default-src 'none'");
  expect(found.policy).not.toMatch(/unsafe|http|\*/);
});

test('the page can neither navigate, open a window nor reach the network', async ({ intray, listener }) => {
  const prevented = await intray.app.evaluateHandle(({ BrowserWindow }) => {
    const answers: boolean[] = [];
    BrowserWindow.getAllWindows()[0].webContents.on('will-frame-navigate', (event) =>
      answers.push(event.defaultPrevented),
    );
    return answers;
  });
  const outcome = await intray.page.evaluate(async (url) => {
    const outcome = { opened: window.open(url), fetched: await fetch(url).catch(() => 'refused') };
    location.href = url;
    return outcome;
  }, listener.url);
  expect(outcome).toEqual({ opened: null, fetched: 'refused' });
  await expect.poll(() => prevented.jsonValue()).toEqual([true]);

  // The session refuses as well, for whatever no policy covers.
  const error = await intray.app.evaluate(
    ({ session }, url) => session.defaultSession.fetch(url).catch((error) => error.message),
    listener.url,
  );
  expect(error).toContain('ERR_BLOCKED_BY_CLIENT');
  expect(listener.connections()).toBe(0);
});

test('requests with a wrong argument are refused', async ({ intray }) => {
  const desktop = await intray.desktop.watch();
  const path = intray.write('private.txt', 'Never offered by the user');
  const codes = await intray.page.evaluate(async (path) => {
    const attempts = [
      ['open', path],
      ['remove', 'everything'],
      ['search', { text: 1 }],
      ['open-link', 'file:///nowhere'],
      ['set-preferences', { useChromiumDrops: true, libraryRoot: path }],
      ['add-paths', [path]],
      [['add-paths'], [path]],
      ['no-such-channel'],
    ];
    const attempt = async ([channel, argument]) => (await window.intray.request(channel, argument)).failure?.code;
    return Promise.all(attempts.map((pair) => attempt(pair).catch(() => 'thrown')));
  }, path);
  expect(codes).toEqual([...Array(5).fill('usage'), ...Array(3).fill('thrown')]);
  expect(await desktop()).toEqual([]);
  expect(intray.stored()).toEqual([]);
});

test('requests from any other page are refused', async ({ intray }) => {
  const reply = await intray.app.evaluate(
    async ({ BrowserWindow }, preload) => {
      const stranger = new BrowserWindow({ show: false, webPreferences: { preload } });
      await stranger.loadURL('intray://app/mail-frame');
      return stranger.webContents
        .executeJavaScript("window.intray.request('overview')")
        .finally(() => stranger.destroy());
    },
    join(PROJECT, 'dist', 'preload.cjs'),
  );
  expect(reply).toMatchObject({ ok: false, failure: { code: 'refused' } });
});

test('the protocol serves pictures by item id, and nothing by path', async ({ intray }) => {
  await intray.add({ 'picture.png': buildPng(3, 2), 'code.js': 'alert(1)' });
  const items = (await intray.command('list', '--json')).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const [code, picture] = items;
  const urls = [
    `intray://item/${picture.id}`,
    `intray://item/${code.id}`,
    `intray://item/${randomUUID()}`,
    `intray://item/${picture.path}`,
    'intray://app/..%2Fmain.cjs',
    'intray://app/assets/..%5C..%5Cmain.js',
  ];
  const statuses = await intray.app.evaluate(
    ({ net }, urls) => Promise.all(urls.map(async (url) => (await net.fetch(url)).status)),
    urls,
  );
  expect(statuses).toEqual([200, 404, 404, 404, 404, 404]);
});
