import iconv from 'iconv-lite';

/** Invented customers, by the code page in which Excel saves them. */
export const CUSTOMERS: [charset: string, names: string][] = [
  ['windows-1252', 'Jürgen Müller,Käthe Weiß,Björn Schäfer'],
  ['windows-1252', 'François Lefèvre,Hélène Noël,Jérôme Côté'],
  ['windows-1252', 'Iñaki Muñoz,José Ibáñez,João Gonçalves,Inês Simões'],
  ['windows-1252', 'Søren Kjær,Åsa Lindström,Þóra Guðmundsdóttir,Niccolò Cantù'],
  ['windows-1250', 'Paweł Wiśniewski,Małgorzata Dąbrowska,Żaneta Kamińska'],
  ['windows-1250', 'Jiří Dvořák,Věra Černá,Zdeněk Růžička'],
  ['windows-1250', 'Győző Szűcs,Enikő Tóth,Gergő Fehér'],
  ['windows-1250', 'Ştefan Bălan,Mădălina Niţă,Răzvan Ţurcanu'],
  ['windows-1250', 'Željko Kovačić,Đurđa Babić,Saša Perić'],
  ['windows-1251', 'Сергей Иванов,Мария Петрова,Ольга Кузнецова'],
  ['windows-1251', 'Андрій Шевченко,Євгенія Мельник,Ігор Ткачук'],
  ['windows-1253', 'Γιώργος Παπαδόπουλος,Ελένη Νικολάου,Μαρία Γεωργίου'],
  ['windows-1254', 'Ayşe Yılmaz,Çağrı Doğan,İsmail Şahin'],
  ['windows-1255', 'דוד כהן,שרה לוי,משה מזרחי'],
  ['windows-1256', 'محمد العلي,فاطمة حسن,خالد المصري'],
  ['windows-1257', 'Jānis Bērziņš,Līga Kalniņa,Žydrūnas Petrauskas,Eglė Kazlauskienė'],
  ['windows-874', 'สมชาย ใจดี,วิไล ศรีสุข,ประเสริฐ ทองคำ'],
  ['gbk', '王伟,李娜,张敏'],
  ['big5', '陳志明,林雅婷,黃俊傑'],
  ['shift_jis', '佐藤 太郎,鈴木 花子,高橋 健'],
  ['shift_jis', 'ｻﾄｳ ﾀﾛｳ,ｽｽﾞｷ ﾊﾅｺ,ﾀｶﾊｼ ｹﾝ'],
  ['euc-kr', '김민준,이서연,박지훈'],
  ['koi8-r', 'Сергей Иванов,Мария Петрова,Ольга Кузнецова'],
  ['cp866', 'Сергей Иванов,Мария Петрова,Ольга Кузнецова'],
  ['cp850', 'Jürgen Müller,Käthe Weiß,Björn Schäfer'],
  ['macintosh', 'François Lefèvre,Hélène Noël,Jürgen Müller'],
];

/** Two hundred rows, nearly all of it ASCII. */
export function customerList(names: string, charset: string): { text: string; bytes: Buffer } {
  const customers = names.split(',');
  const rows = Array.from(
    { length: 200 },
    (_, row) => `INV-${1000 + row};${customers[row % customers.length]};customer${row}@example.com;${row},00\r\n`,
  );
  const text = `Invoice;Customer;Email;Amount\r\n${rows.join('')}`;
  return { text, bytes: iconv.encode(text, charset) };
}
