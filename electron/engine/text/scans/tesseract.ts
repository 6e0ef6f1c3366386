// Tesseract as WebAssembly. Its files are in memory, so it reaches neither the disk nor the network.

import type { BaseApi, Core } from 'tesseract.js-core/tesseract-core-simd-lstm.js';
import { type Gray, NARROWING, narrowed } from '../../formats/picture/gray.ts';
import { hasDarkGround } from './lighting.ts';
import type { Program } from './program.ts';

export interface Word {
  text: string;
  /** From 0 to 100. */
  confidence: number;
  /** The same for all words of a line. */
  line: string;
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Its message is the language's code. */
export class UnusableLanguage extends Error {}

const NEURAL_ENGINE = 1;
const LAYOUTS = { page: 3, scattered: 11, line: 13 };
/** Tesseract's own default. With less, white headings turn to noise. */
const DOUBTFUL_LINE = '0.7';
/** Which words form a table or a paragraph is not wanted, and the neural engine has no use for a font's pitch. */
const WORDS_ONLY = { textord_tabfind_find_tables: '0', paragraph_text_based: '0', textord_all_prop: '1' };
/** A sheet of A4 at about 170 dots an inch. A coarser picture has no pixels to spare. */
const LEAST_NARROWED_SIDE = 2000;
const WORD_LEVEL = '5';
const TRIAL_LINE: Gray = { width: 64, height: 32, pixels: Uint8Array.from({ length: 64 * 32 }, (_, at) => at * 16) };

export class Tesseract {
  readonly #api: BaseApi;

  /**
   * `files` has the bytes of each language's file, by its code. The time goes by the length of the lines, so one that
   * `narrows` them is about a tenth quicker.
   */
  static async load(
    { module, isRelaxed }: Program,
    files: Map<string, Uint8Array>,
    narrows: boolean,
  ): Promise<Tesseract> {
    const { default: createCore } = await (isRelaxed
      ? import('tesseract.js-core/tesseract-core-relaxedsimd-lstm.js')
      : import('tesseract.js-core/tesseract-core-simd-lstm.js'));
    let exported: unknown[] = [];
    const core = await createCore({
      instantiateWasm(imports, receive) {
        const instance = new WebAssembly.Instance(module, imports);
        exported = Object.values(instance.exports);
        receive(instance);
      },
      print() {},
      printErr() {},
    });
    const memory = exported.find((value) => value instanceof WebAssembly.Memory) as WebAssembly.Memory;
    return new Tesseract(core, memory, files, narrows);
  }

  private constructor(
    readonly core: Core,
    /** Its buffer is replaced whenever it grows, so never keep a view across a call into the core. */
    readonly memory: WebAssembly.Memory,
    files: Map<string, Uint8Array>,
    private readonly narrows: boolean,
  ) {
    this.#api = new core.TessBaseAPI();
    for (const [code, bytes] of files) core.FS.writeFile(`/${code}.traineddata`, bytes);
    // Given several languages, Tesseract would pass over a bad one in silence.
    for (const code of files.keys()) if (!this.#works(code)) throw new UnusableLanguage(code);
    this.#api.Init('/', [...files.keys()].join('+'), NEURAL_ENGINE);
    for (const [name, value] of Object.entries(WORDS_ONLY)) this.#api.SetVariable(name, value);
    for (const code of files.keys()) core.FS.unlink(`/${code}.traineddata`);
  }

  /** In reading order. Looking for `scattered` words finds those that stand alone, but takes no account of columns. */
  read(picture: Gray, { scattered = false } = {}): Word[] {
    // Tesseract reads each doubtful line again as a negative, which only a page with a dark ground can need.
    this.#api.SetVariable('invert_threshold', hasDarkGround(picture) ? DOUBTFUL_LINE : '0');
    const narrows = this.narrows && Math.max(picture.width, picture.height) >= LEAST_NARROWED_SIDE;
    const [shown, scale] = narrows ? [narrowed(picture), NARROWING] : [picture, 1];
    const rows = this.#recognise(shown, scattered ? LAYOUTS.scattered : LAYOUTS.page);
    return rows.split('\n').flatMap((row) => {
      const [level, , block, paragraph, line, , ...rest] = row.split('\t');
      const [left = 0, top = 0, width = 0, height = 0, confidence = 0] = rest.map(Number);
      const text = rest[5]?.replace(/\s/g, '');
      if (level !== WORD_LEVEL || !text) return [];
      return {
        text,
        confidence,
        line: `${block} ${paragraph} ${line}`,
        left: left / scale,
        top,
        width: width / scale,
        height,
      };
    });
  }

  /** Lends a copy of some bytes inside the core. */
  withCopy<T>(bytes: Uint8Array, use: (pointer: number) => T): T {
    const pointer = this.core._malloc(bytes.length);
    if (pointer === 0) throw new RangeError('Tesseract has no memory left');
    new Uint8Array(this.memory.buffer).set(bytes, pointer);
    const result = use(pointer);
    this.core._free(pointer);
    return result;
  }

  #recognise({ width, height, pixels }: Gray, layout: number): string {
    this.#api.SetPageSegMode(layout);
    this.withCopy(pixels, (pointer) => this.#api.SetImage(pointer, width, height, 1, width));
    const rows = this.#api.Recognize(null) === 0 ? this.#api.GetTSVText(0) : '';
    this.#api.Clear();
    return rows;
  }

  #works(code: string): boolean {
    try {
      if (this.#api.Init('/', code, NEURAL_ENGINE) !== 0) return false;
      this.#recognise(TRIAL_LINE, LAYOUTS.line);
      return true;
    } catch {
      return false;
    }
  }
}
