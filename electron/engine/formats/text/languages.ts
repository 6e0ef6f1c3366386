/** How a language is spelled, as far as it takes to tell one code page from another. */
export interface Language {
  /** Those beyond ASCII, commonest first. Each group is about a third as common as the one before. */
  letters: string;
  /** Spellings that it avoids. */
  unlikely?: RegExp;
  /** For thousands of letters: the code page and the range in it that standards set aside for everyday use. */
  everyday?: [charset: string, first: number, last: number];
}

const WESTERN: Language[] = [
  { letters: 'üäö ß  é' }, // German
  { letters: 'é èà çêëô îïâûù œü', unlikely: /ç[^aou]|^[èë]|[^aeiou]ï|[^o]ù|à./ }, // French
  { letters: 'áíóé ñú ºª ü', unlikely: /ñ(?![aeiouáéíóú])|w/ }, // Spanish
  { letters: 'ãçá éíó õêúâ ôàºª', unlikely: /ç(?![aouãõáó])|õ(?!e)|ã[^oes]|[kwy]/ }, // Portuguese
  { letters: 'à òèù ìé ó', unlikely: /[àòèùì]\p{L}/u }, // Italian
  { letters: 'àéó èíòç úïü', unlikely: /[kw]|ç[^aou]/ }, // Catalan
  { letters: 'ëé ï èöü á', unlikely: /[^aeiou][ëï]/ }, // Dutch
  { letters: 'ë ç', unlikely: /w/ }, // Albanian
  { letters: 'äöå  é' }, // Swedish and Finnish
  { letters: 'øå æ é', unlikely: /[aeiou]æ|[cz]/ }, // Danish and Norwegian
  { letters: 'äõü ö šž', unlikely: /[czwy]|õ$/ }, // Estonian
  { letters: 'ðóíá þöæú éýø', unlikely: /^ð|þ(?![aeiouyáéíóúýæöjrv])|[cqwz]|ý.*ý/ }, // Icelandic and Faroese
];

const CENTRAL: Language[] = [
  { letters: 'ł óśńężą ćź', unlikely: /^[ąęń]|[ćńśź][aeiouy]|[qvx]/ }, // Polish
  { letters: 'áí ěéčřšýž ů úňťď ó', unlikely: /^[ěů]|[qwx]/ }, // Czech
  { letters: 'áí čšžýéú ľťňô äďó ĺŕ', unlikely: /[qwx]|[ŕĺ]$/ }, // Slovak
  { letters: 'áé öóő üí úű' }, // Hungarian
  { letters: 'ă şţ âî', unlikely: /[kqwy]/ }, // Romanian
  { letters: 'ćčš ž đ', unlikely: /[qwxy]/ }, // Croatian, Bosnian, Serbian and Slovene
  { letters: 'üäö ß' }, // German names are common there
];

const TURKISH: Language[] = [{ letters: 'ı üşçğ ö â îû', unlikely: /^ğ|[qwx]/ }];

const BALTIC: Language[] = [
  { letters: 'ėš čžūųą įę', unlikely: /[qwx]/ }, // Lithuanian
  { letters: 'ā ēīš ņūļ žķčģ', unlikely: /[qwxy]/ }, // Latvian
  { letters: 'äõü ö šž' }, // Estonian
];

const VIETNAMESE: Language[] = [
  {
    letters: '\u0323\u0301\u0300êôưâđ ơàá\u0309\u0303ă íóúùéè',
    unlikely: /[^aeiouyâêôơưă]\p{M}|[fjwz]|\p{L}{8}/u,
  },
];

const CYRILLIC: Language[] = [
  { letters: 'оаеинвртсл кмдпуяыьгзбчй хжшюцф щэё ъ', unlikely: /(^|[аеиоуыэюя])[ыьъ]|[бвгджзклмнпрстфхцчш]й/ }, // Russian
  { letters: 'оаниівертс клудмпязьгбчй хцжшюїє фщ ґ', unlikely: /(^|[аеиіоуюя])ь/ }, // Ukrainian
  { letters: 'аоеинтрвс лкдпмзягъубч цйжщхшф юь' }, // Bulgarian
  { letters: 'аиоенрст вјдкулмпћзгб шчцж хњљфђ џќѓѕ' }, // Serbian and Macedonian
  { letters: 'аніры ескотлвудмязўпьцчбг йшэхжю ёф' }, // Belarusian
];

const GREEK: Language[] = [
  {
    letters: 'αοιετνρσς ηυκπμλάίόέ ωδγήύχθ φώβξζ ψϊ ΐϋ',
    unlikely: /ς\p{L}|[άέήίόύώ]\p{L}*[άέήίόύώ]|\p{L}[βγδζθκμπτφχ]$/u,
  },
];

const HEBREW: Language[] = [{ letters: 'יוהלראמ בתנשדםכעחקןפ סגטזצ ךףץ', unlikely: /[ךםןףץ]\p{L}|\p{L}[כמנצ]$/u }];

const ARABIC: Language[] = [
  { letters: 'اليمنرو دبتعةهسحفقك جأشطصخزىإ ضذثغئءآپچگژک ظؤ َُِّْ', unlikely: /ة\p{L}|^[ةئؤ]|اا/u },
];

const THAI: Language[] = [
  {
    letters: 'านรอกเงมั่้ ิยวสีลทดตะบคหปพแชจุ์ ขไืูใโำศธ็ณถึษญผภซฐ ฟฉฤฎฏฑฒฬฮฝฆ๊๋ๆฯ',
    unlikely: /(^|[เแโใไาะ])[\p{M}าะำ]|[เแโใไ]([เแโใไ]|$)/u,
  },
];

// The first group of each is its commonest characters in names, addresses and business letters.
const CHINESE =
  '的一是不了在人有我他中大上国和地到以要出年生会可也你好您这个们为请件发票合同附查收如果问题联系月日本公司限市区路号省县' +
  '街道北京海广州深南东西山江科技电信息部门经理王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾田董潘' +
  '伟芳娜敏静丽强磊军洋勇艳杰娟涛明超秀英华平玉兰红建文志春小金成';
const TRADITIONAL_CHINESE =
  '的一是不了在人有我他中大上國和地到以要出年生會可也你好您這個們為請件發票合同附查收如果問題聯絡月日本公司限市區路號縣' +
  '街段股份台臺北新南東西山科技電資訊部經理陳林黃張李王吳劉蔡楊許鄭謝郭洪曾邱廖賴周徐蘇葉莊呂江何蕭羅高' +
  '志明俊傑家豪宏建文雅婷怡君淑芬美惠玲佳宜偉華';
const JAPANESE =
  'のにはをたがでてとしれさいるかなすまおごくだりんうっらもこーンスルトイラリクッタシアドマカ' +
  '日一人年大本中出上生月分行見会社株式有限都道府県市区町村丁目東京様御請求書付' +
  '田藤山野川木井佐鈴高橋伊渡辺小林加吉松口原島石子太郎美';
const KOREAN =
  '이다의는에을를하고가지한로기서사은도리자시대수어인나아그니습합요해주일부전상구동국보회장식원' +
  '김박최정강조윤임오신권황안송류홍민영현준우진희성경재호미연숙철순은혜울산광';

const SIMPLIFIED: Language = { letters: CHINESE, everyday: ['gbk', 0xb0a1, 0xd7f9] };
const TRADITIONAL: Language = { letters: TRADITIONAL_CHINESE, everyday: ['big5', 0xa440, 0xc67e] };
const KANA = Array.from({ length: 0xbc }, (_, index) => String.fromCharCode(0x3041 + index)).join('');
const HALF_WIDTH_KANA = 'ｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟｰｯｬｭｮ';
const KANJI: Language = { letters: `${JAPANESE} ${KANA}`, everyday: ['shift_jis', 0x889f, 0x9872] };
/** Banks and older systems write names so. */
const KATAKANA: Language = { letters: HALF_WIDTH_KANA, unlikely: /(^|[^ｳｶ-ﾄﾊ-ﾎ])[ﾞﾟ]|^[ﾝｰｯｬｭｮ]/ };
const HANGUL: Language = { letters: KOREAN, everyday: ['euc-kr', 0xb0a1, 0xc8fe] };

/** The code pages that are guessed, each with how unusual it is in an office, and the languages written in it. */
export const CODE_PAGE_LANGUAGES: [charset: string, rarity: number, languages: Language[]][] = [
  ['windows-1252', 0, WESTERN],
  ['windows-1250', 4.5, CENTRAL],
  ['windows-1251', 6, CYRILLIC],
  ['windows-1253', 6, GREEK],
  ['windows-1254', 4, TURKISH],
  ['windows-1255', 7, HEBREW],
  ['windows-1256', 7, ARABIC],
  ['windows-1257', 5, BALTIC],
  ['windows-1258', 6, VIETNAMESE],
  ['windows-874', 7, THAI],
  ['gb18030', 4, [SIMPLIFIED, TRADITIONAL]],
  ['big5', 5, [TRADITIONAL]],
  ['shift_jis', 6, [KANJI, KATAKANA]],
  ['euc-kr', 4, [HANGUL]],
  ['euc-jp', 8, [KANJI]],
  ['iso-8859-2', 6, CENTRAL],
  ['iso-8859-5', 9, CYRILLIC],
  ['iso-8859-6', 9, ARABIC],
  ['iso-8859-7', 8, GREEK],
  ['iso-8859-15', 7, WESTERN],
  ['koi8-u', 8, CYRILLIC],
  // Excel's "CSV (MS-DOS)" and "CSV (Macintosh)".
  ['cp850', 7, WESTERN],
  ['cp852', 8, CENTRAL],
  ['cp857', 9, TURKISH],
  ['cp866', 8, CYRILLIC],
  ['cp737', 9, GREEK],
  ['macintosh', 7, WESTERN],
];
