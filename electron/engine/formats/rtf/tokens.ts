export type Token = 'open' | 'close' | 'control' | 'bytes' | 'binary' | 'end';

const [BACKSLASH, OPEN, CLOSE, CR, LF, SPACE, MINUS] = Buffer.from('\\{}\r\n -');
const DEEPEST_GROUP = 1000;

/** Splits RTF into tokens. The fields describe the latest one, since a body has too many for an object each. */
export class RtfTokens {
  /** A control word or symbol, without its backslash. */
  word = '';
  /** 1 when there is none. */
  parameter = 1;
  /** Undecoded text or binary data, one byte to a character. */
  bytes = '';
  isAscii = true;

  readonly #source: string;
  #position = 0;
  #depth = 0;

  constructor(private readonly rtf: Buffer) {
    this.#source = rtf.toString('latin1');
  }

  /** The outermost group's closing brace is the end. Groups that lie too deep count as part of the one around them. */
  next(): Token {
    const { rtf } = this;
    while (this.#position < rtf.length) {
      const byte = rtf[this.#position++];
      if (byte === BACKSLASH) {
        const token = isLetter(rtf[this.#position] ?? 0) ? this.#readWord() : this.#readSymbol();
        if (token) return token;
      } else if (byte === OPEN) {
        if (this.#depth++ < DEEPEST_GROUP) return 'open';
      } else if (byte === CLOSE) {
        if (this.#depth <= 1) break;
        if (--this.#depth < DEEPEST_GROUP) return 'close';
      } else if (byte !== CR && byte !== LF && byte !== 0) return this.#readText();
    }
    this.#position = rtf.length;
    return 'end';
  }

  /** What follows up to the next brace or backslash, line breaks and all. */
  restOfText(): string {
    const delimiter = /[\\{}]/g;
    const start = this.#position;
    delimiter.lastIndex = start;
    this.#position = delimiter.exec(this.#source)?.index ?? this.#source.length;
    return this.#source.slice(start, this.#position);
  }

  #readText(): Token {
    const { rtf } = this;
    const start = this.#position - 1;
    let end = start;
    let allBits = 0;
    for (; end < rtf.length; end++) {
      const byte = rtf[end] ?? 0;
      if (byte === BACKSLASH || byte === OPEN || byte === CLOSE || byte === CR || byte === LF || byte === 0) break;
      allBits |= byte;
    }
    this.#position = end;
    return this.#giveBytes(this.#source.slice(start, end), allBits < 0x80);
  }

  #readWord(): Token {
    const { rtf } = this;
    const start = this.#position;
    let end = start;
    while (isLetter(rtf[end] ?? 0)) end++;
    this.word = this.#source.slice(start, end);

    const sign = rtf[end] === MINUS && isDigit(rtf[end + 1] ?? 0) ? -1 : 1;
    let parameter: number | undefined;
    for (end += Number(sign < 0); isDigit(rtf[end] ?? 0); end++) {
      parameter = (parameter ?? 0) * 10 + sign * ((rtf[end] ?? 0) & 0xf);
    }
    this.parameter = parameter ?? 1;
    this.#position = rtf[end] === SPACE ? end + 1 : end;
    if (this.word !== 'bin') return 'control';

    const dataStart = this.#position;
    this.#position += Math.max(0, this.parameter);
    this.bytes = this.#source.slice(dataStart, this.#position);
    return 'binary';
  }

  #readSymbol(): Token | undefined {
    const symbol = this.#source.charAt(this.#position++);
    if (symbol === '\\' || symbol === '{' || symbol === '}') return this.#giveBytes(symbol, true);
    if (symbol !== "'") {
      this.word = symbol;
      this.parameter = 1;
      return 'control';
    }
    const byte = Number.parseInt(this.#source.slice(this.#position, this.#position + 2), 16);
    this.#position += 2;
    return byte > 0 ? this.#giveBytes(String.fromCharCode(byte), byte < 0x80) : undefined;
  }

  #giveBytes(bytes: string, isAscii: boolean): Token {
    this.bytes = bytes;
    this.isAscii = isAscii;
    return 'bytes';
  }
}

function isLetter(byte: number): boolean {
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}
