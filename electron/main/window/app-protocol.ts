import { open } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { Readable } from 'node:stream';
import { protocol } from 'electron';
import { ITEM_ORIGIN, isInReader, MAIL_FRAME_URL, PAGE_ORIGIN, PRINT_URL, SCHEME } from '../../contract/addresses.ts';
import type { FileLocation } from '../../contract/operations.ts';
import { isServedToPage } from '../../contract/previews.ts';
import { appFileSystem, distPath } from '../../engine/locations.ts';
import { logged } from '../../engine/log.ts';

const NOTHING = "default-src 'none'; base-uri 'none'; form-action 'none'";
const PAGE_POLICY = [
  NOTHING,
  "script-src 'self'; style-src 'self'; frame-ancestors 'none'",
  `img-src 'self' ${ITEM_ORIGIN}`,
  `connect-src 'self' ${ITEM_ORIGIN}`,
  // Each reader has a host of its own. `restrictEveryPage` lets a frame go only to those and to the mail frame.
  `frame-src ${SCHEME}:`,
].join('; ');
/** It shows mail itself, since a frame would not break between lines. In return it has no bridge to main. */
const PRINT_POLICY = [
  NOTHING,
  "script-src 'self'; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'",
  `img-src ${ITEM_ORIGIN} data: blob:`,
  `connect-src 'self' ${ITEM_ORIGIN}`,
  `frame-src ${SCHEME}:`,
].join('; ');
/** For scripts, where it binds only the PDF worker, which decodes JPEG 2000 in WebAssembly. */
const WORKER_POLICY = `${NOTHING}; script-src 'wasm-unsafe-eval'`;
const MAIL_POLICY = `${NOTHING}; style-src 'unsafe-inline'; img-src ${ITEM_ORIGIN} data:`;
const READER_POLICY = `${NOTHING}; script-src 'self'; style-src 'unsafe-inline'; img-src data:`;
const ITEM_POLICY = `${NOTHING}; style-src 'unsafe-inline'; sandbox`;

const PAGE_FILE = /^\/(assets\/)?\w[\w.-]*$/;
const PAGE_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
  '.mjs': 'text/javascript',
  '.bcmap': 'application/octet-stream',
  '.pfb': 'application/octet-stream',
};

type FindFile = (id: string) => Promise<FileLocation>;

/** Call before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    {
      scheme: SCHEME,
      privileges: { standard: true, secure: true, stream: true, supportFetchAPI: true, corsEnabled: true },
    },
  ]);
}

/** Serves the page, and streams stored files to it by item id. */
export function serveScheme(findFile: FindFile): void {
  protocol.handle(SCHEME, ({ url }) =>
    answer(url, findFile)
      .catch(logged('serving a file failed'))
      .then((response) => response ?? notFound()),
  );
}

async function answer(url: string, findFile: FindFile): Promise<Response> {
  const { pathname } = new URL(url);
  if (url === MAIL_FRAME_URL) return respond('<!doctype html>', 'text/html; charset=utf-8', MAIL_POLICY);
  if (url.startsWith(`${ITEM_ORIGIN}/`)) return streamFile(await findFile(pathname.slice(1)));

  const mediaType = PAGE_TYPES[extname(pathname)];
  const isReader = isInReader(url);
  if (!(isReader || url.startsWith(`${PAGE_ORIGIN}/`)) || !PAGE_FILE.test(pathname) || !mediaType) return notFound();
  if (mediaType === 'text/html' && isReader !== (pathname === '/reader.html')) return notFound();
  const pagePolicy = isReader ? READER_POLICY : url === PRINT_URL ? PRINT_POLICY : PAGE_POLICY;
  const file = join(dirname(distPath('renderer/index.html')), pathname);
  return respond(
    await appFileSystem().promises.readFile(file),
    mediaType,
    mediaType === 'text/html' ? pagePolicy : WORKER_POLICY,
  );
}

async function streamFile({ path, mediaType }: FileLocation): Promise<Response> {
  if (!isServedToPage(mediaType)) return notFound();
  const body = Readable.toWeb((await open(path)).createReadStream()) as ReadableStream;
  return respond(body, mediaType, ITEM_POLICY);
}

function respond(body: BodyInit, mediaType: string, policy: string): Response {
  const headers = {
    'Content-Type': mediaType,
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
    'Content-Security-Policy': policy,
    'Access-Control-Allow-Origin': PAGE_ORIGIN,
  };
  return new Response(body, { headers });
}

function notFound(): Response {
  return new Response(null, { status: 404 });
}
