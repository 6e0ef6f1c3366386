import { open, readFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { Readable } from 'node:stream';
import { protocol } from 'electron';
import { ITEM_ORIGIN, isPreviewedImage, MAIL_FRAME_URL, PAGE_ORIGIN, SCHEME } from '../../contract/addresses.ts';
import { distPath } from '../../engine/dist-path.ts';
import type { StoredFile } from '../engine-protocol.ts';

const NOTHING = "default-src 'none'; base-uri 'none'; form-action 'none'";
const PAGE_POLICY = `${NOTHING}; script-src 'self'; style-src 'self'; img-src 'self' ${ITEM_ORIGIN}; frame-src ${MAIL_FRAME_URL} ${ITEM_ORIGIN}; frame-ancestors 'none'`;
const MAIL_POLICY = `${NOTHING}; style-src 'unsafe-inline'; img-src ${ITEM_ORIGIN} data:`;
const IMAGE_POLICY = `${NOTHING}; style-src 'unsafe-inline'; sandbox`;

const PAGE_FILE = /^\/(assets\/)?[\w-]+\.\w+$/;
const PAGE_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

type FindFile = (id: string) => Promise<StoredFile>;

/** Call before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, stream: true } },
  ]);
}

/** Serves the page, and streams stored files to it by item id. */
export function serveScheme(findFile: FindFile): void {
  protocol.handle(SCHEME, ({ url }) => answer(url, findFile).catch(notFound));
}

async function answer(url: string, findFile: FindFile): Promise<Response> {
  const { pathname } = new URL(url);
  if (url === MAIL_FRAME_URL) return respond('<!doctype html>', 'text/html; charset=utf-8', MAIL_POLICY);
  if (url.startsWith(`${ITEM_ORIGIN}/`)) return streamFile(await findFile(pathname.slice(1)));

  const mediaType = PAGE_TYPES[extname(pathname)];
  if (!url.startsWith(`${PAGE_ORIGIN}/`) || !PAGE_FILE.test(pathname) || !mediaType) return notFound();
  const file = join(dirname(distPath('renderer/index.html')), pathname);
  return respond(await readFile(file, 'utf8'), `${mediaType}; charset=utf-8`, PAGE_POLICY);
}

async function streamFile({ path, mediaType }: StoredFile): Promise<Response> {
  const isPdf = mediaType === 'application/pdf';
  if (!isPdf && !isPreviewedImage(mediaType)) return notFound();
  const body = Readable.toWeb((await open(path)).createReadStream()) as ReadableStream;
  // A policy would stop the PDF viewer, which is a sandboxed process of its own.
  return respond(body, mediaType, isPdf ? undefined : IMAGE_POLICY);
}

function respond(body: BodyInit, mediaType: string, policy?: string): Response {
  const headers = {
    'Content-Type': mediaType,
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
    ...(policy && { 'Content-Security-Policy': policy }),
  };
  return new Response(body, { headers });
}

function notFound(): Response {
  return new Response(null, { status: 404 });
}
