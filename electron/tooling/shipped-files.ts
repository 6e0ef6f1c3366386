import { SHIPPED_LANGUAGES } from '../contract/scans.ts';

/**
 * Files that are copied into dist/ as they are, each with its place in node_modules: WebAssembly, data, and the
 * licences that Vite does not collect. `readShippedFile` reads them.
 */
export const SHIPPED_FILES: Record<string, string> = {
  'licenses/pdf-character-maps.txt': 'pdfjs-dist/cmaps/LICENSE',
  '7z-wasm/7zz.cjs': '7z-wasm/7zz.umd.js',
  '7z-wasm/7zz.wasm': '7z-wasm/7zz.wasm',
  'licenses/7z-wasm.txt': '7z-wasm/License.txt',
  'licenses/7z-wasm-unrar.txt': '7z-wasm/unRarLicense.txt',
  'pdfium.wasm': '@embedpdf/pdfium/dist/pdfium.wasm',
  'licenses/pdfium.txt': '@embedpdf/pdfium/LICENSE.pdfium',
  'ocr/tesseract.wasm': 'tesseract.js-core/tesseract-core-simd-lstm.wasm',
  'ocr/tesseract-relaxed.wasm': 'tesseract.js-core/tesseract-core-relaxedsimd-lstm.wasm',
  // The language files are under this licence too.
  'licenses/tesseract.txt': 'tesseract.js-core/LICENSE',
  ...Object.fromEntries(
    SHIPPED_LANGUAGES.map((code) => [
      `ocr/${code}.traineddata.gz`,
      `@tesseract.js-data/${code}/4.0.0_best_int/${code}.traineddata.gz`,
    ]),
  ),
};
