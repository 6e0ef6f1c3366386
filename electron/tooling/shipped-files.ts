/**
 * Files that are copied into dist/ as they are, each with its place in node_modules: WebAssembly, data, and the
 * licences that Vite does not collect. `readShippedFile` reads them.
 */
export const SHIPPED_FILES: Record<string, string> = {
  'licenses/pdf-character-maps.txt': 'pdfjs-dist/cmaps/LICENSE',
  'pdfium.wasm': '@embedpdf/pdfium/dist/pdfium.wasm',
  'licenses/pdfium.txt': '@embedpdf/pdfium/LICENSE.pdfium',
};
