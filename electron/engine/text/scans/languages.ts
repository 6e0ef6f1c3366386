import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import { type ScanLanguage, SHIPPED_LANGUAGES } from '../../../contract/scans.ts';
import { LANGUAGES_FOLDER } from '../../layout.ts';

export interface LanguageFile {
  /** Tesseract's, such as `deu` or `chi_sim`. */
  code: string;
  /** Absent for one that comes with Intray. */
  path?: string;
}

export const LANGUAGE_FILE = /^([a-z]\w*)\.traineddata(\.gz)?$/i;
const ENGLISH = 'eng';
/** Each takes memory, and time for every word that the others are unsure of. */
const MOST_AT_ONCE = 3;
/** Tesseract's name for a language, where the system has another. */
const ALIASES: Record<string, string> = { nb: 'nor', nn: 'nor', 'zh-Hans': 'chi_sim', 'zh-Hant': 'chi_tra' };

/** The languages that a library's scans can be read in. A file that was added goes before a shipped one. */
export class Languages {
  readonly #files = new Map<string, LanguageFile>(SHIPPED_LANGUAGES.map((code) => [code, { code }]));

  /** `locales` are the system's languages, preferred first. */
  constructor(
    root: string,
    private readonly locales: string[] = [systemLocale()],
  ) {
    const folder = join(root, LANGUAGES_FOLDER);
    for (const name of existsSync(folder) ? readdirSync(folder) : []) {
      const code = LANGUAGE_FILE.exec(name)?.[1];
      if (code) this.#files.set(code, { code, path: join(folder, name) });
    }
  }

  describe(wanted?: string): ScanLanguage[] {
    const automatic = this.choose(wanted).map(({ code }) => code);
    return Array.from(this.#files.values(), ({ code, path }) => ({
      code,
      name: nameOf(code),
      added: path !== undefined,
      default: automatic.includes(code),
    }));
  }

  /** `wanted` is like `de`, `deu` or `deu+fra`. Without it, the system's language, and English for the foreign mail. */
  choose(wanted?: string): LanguageFile[] {
    const names = wanted?.trim().split(/\s*[+,]\s*/) ?? [
      this.locales.find((tag) => this.#find(tag)) ?? ENGLISH,
      ENGLISH,
    ];
    const files = new Set(names.map((name) => this.#find(name) ?? this.#refuse(name)));
    if (files.size <= MOST_AT_ONCE) return [...files];
    throw new IntrayError('usage', `Scans can be read in ${MOST_AT_ONCE} languages at once. Name fewer.`);
  }

  has(wanted: string): boolean {
    return wanted.split('+').every((name) => this.#find(name));
  }

  #find(name: string): LanguageFile | undefined {
    const files = [...this.#files.values()];
    const locale = localeOf(name.replace(/[.@].*/, '').replace('_', '-'));
    const alias = locale && (ALIASES[locale.language] ?? ALIASES[`${locale.language}-${locale.maximize().script}`]);
    return (
      files.find(({ code }) => [code, nameOf(code)].some((each) => each.toLowerCase() === name.toLowerCase())) ??
      files.find(({ code }) => code === alias || (locale && localeOf(code)?.language === locale.language))
    );
  }

  #refuse(name: string): never {
    const known = [...this.#files.keys()].join(', ');
    throw new IntrayError(
      'usage',
      `Scans cannot be read in "${name}". Choose among ${known}, or add its language file.`,
    );
  }
}

/** As Tesseract names them together, such as `deu+eng`. */
export function codesOf(files: LanguageFile[]): string {
  return files.map(({ code }) => code).join('+');
}

function systemLocale(): string {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  return LC_ALL || LC_MESSAGES || LANG || new Intl.DateTimeFormat().resolvedOptions().locale;
}

/** It turns a code of three letters into the usual two. */
function localeOf(tag: string): Intl.Locale | undefined {
  return /^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$/i.test(tag) ? new Intl.Locale(tag) : undefined;
}

function nameOf(code: string): string {
  const [first = '', variant] = code.split('_');
  const language = localeOf(first)?.language;
  const name = language && new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(language);
  return name ? name + (variant ? ` (${variant})` : '') : code;
}
