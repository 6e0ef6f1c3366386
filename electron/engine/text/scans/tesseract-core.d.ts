// The package has no types. This is what is used of it: Tesseract's C++ interface, and a little of Leptonica.

declare module 'tesseract.js-core/*' {
  export interface BaseApi {
    /** Gives 0 if all is well. */
    Init(folder: string, languages: string, engineMode: number): number;
    SetVariable(name: string, value: string): boolean;
    SetPageSegMode(mode: number): void;
    SetImage(pointer: number, width: number, height: number, bytesAPixel: number, bytesARow: number): void;
    Recognize(monitor: null): number;
    GetTSVText(page: number): string;
    Clear(): void;
  }

  export interface Pix {
    get_w(): number;
    get_h(): number;
    /** Bits a pixel. */
    get_d(): number;
    /** Samples a pixel. */
    get_spp(): number;
    /** 32-bit words a row. */
    get_wpl(): number;
    get_data(): number;
    get_colormap(): { get_array(): number; get_n(): number };
  }

  export interface Core {
    TessBaseAPI: new () => BaseApi;
    Pix: object;
    FS: { writeFile(path: string, bytes: Uint8Array): void; unlink(path: string): void };
    _malloc(size: number): number;
    _free(pointer: number): void;
    _pixReadMem(pointer: number, size: number): number;
    _pixDestroy(pointerToPointer: number): void;
    wrapPointer(pointer: number, type: object): Pix;
    getPointer(wrapper: object): number;
  }

  export default function createCore(options: {
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
    print(text: string): void;
    printErr(text: string): void;
  }): Promise<Core>;
}
