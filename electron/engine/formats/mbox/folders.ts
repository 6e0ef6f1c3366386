import { decodeRawHeader, decodeWords, firstValue, type HeaderFields } from '../mime/header-fields.ts';

/**
 * Gmail's labels that tell a message's state rather than its place: opened, unread, important, starred, archived and
 * the inbox's categories. Takeout writes them in the language of the account.
 */
const STATES = {
  en: 'opened|unread|important|starred|archived|category .*',
  de: 'geöffnet|ungelesen|wichtig|markiert|archiviert|kategorie[ :_].*',
  fr: 'ouverts?|non lus?|importants?|favoris|(?:messages )?suivis|archivés?|catégorie[ :].*',
  es: 'abiertos?|no leídos?|importantes?|destacados?|archivados?|categoría[ :].*',
  it: 'apert[oi]|da leggere|non lett[oi]|importanti|speciali|archiviat[oi]|categoria[ :].*',
  pt: 'abert[oa]s?|não lid[oa]s?|(?:marcad[oa]s? )?com estrela|arquivad[oa]s?',
  nl: 'geopend|ongelezen|belangrijk|met ster|gearchiveerd|categorie[ :].*',
  pl: 'otwarte|nieprzeczytane|ważne|oznaczone gwiazdką|zarchiwizowane|kategoria[ :].*',
  cs: 'otevřen[éo]|nepřečten[éo]|důležité|s hvězdičkou|archivováno|archivované',
  sv: 'öppna(?:de?|t)|oläst[a]?|viktigt?|stjärnmärkta?|arkivera(?:de?|t)|kategori[ :].*',
  da: 'åbnet|ulæste?|vigtigt?|stjernemarkere(?:t|de)|arkiveret',
  no: 'åpnet|uleste?|stjernemerket|arkivert',
  fi: 'avattu|avatut|lukematon|lukemattomat|tärkeät?|tähdellä merkityt|arkistoitu|arkistoidut',
  tr: 'açıldı|açılan(?:lar)?|okunmamış|okunmadı|önemli|yıldızlı|arşivlendi|arşivlenen(?:ler)?',
  ru: 'открыт[оы]е?|прочитанные|непрочитанн[оы]е|важн[оы]е|помеченные|в архиве|архивированные|категория[ :].*',
  ja: '開封済み|未読|重要|スター付き|アーカイブ済み?|カテゴリ.*',
  zh: '已打开|已開啟|未读|未讀取?|重要邮件|重要郵件|已加星[标號]|已归档|已封存|(?:类别|類別)[ :：].*',
  ko: '열림|읽지 ?않음|중요|중요편지함|별표편지함|보관됨|보관처리됨|카테고리 .*',
};
const STATE_LABEL = new RegExp(`^(?:${Object.values(STATES).join('|')}|IMAP_.*)$`, 'iu');

/** An mbox file is one folder, but exports that merge folders note each message's own. */
export function folderOf(fields: HeaderFields): string[] {
  const text = (name: string): string => decodeWords(decodeRawHeader(firstValue(fields, name), undefined));
  // Programs that fetch over IMAP write Gmail's own labels with a backslash.
  const labels = (text('x-gmail-labels').match(/(?:"[^"]*"|[^,])+/g) ?? []).map((label) =>
    label.replaceAll('"', '').trim().replace(/^\\+/, ''),
  );
  const place = labels.find((label) => !STATE_LABEL.test(label.normalize('NFC').replace(/\s/g, ' ')));
  return (place?.split('/') ?? text('x-folder').split(/[\\/]/)).filter((name) => name !== '');
}
