const DATA_URLS = import.meta.glob<string>('../../../../node_modules/pdfjs-dist/cmaps/*.bcmap', {
  query: '?url&inline',
  import: 'default',
  eager: true,
  exhaustive: true,
});

export function characterMap(fileName: string): Uint8Array {
  const url = Object.entries(DATA_URLS).find(([path]) => path.endsWith(`/${fileName}`))?.[1];
  if (!url) throw new Error(`${fileName} is not bundled`);
  return new Uint8Array(Buffer.from(url.slice(url.indexOf(',') + 1), 'base64'));
}
