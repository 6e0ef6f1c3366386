/** Turns each `=41` or `%41` into the character that stands for that byte. */
export function unescapeHex(text: string, sign: '=' | '%'): string {
  const pattern = sign === '=' ? /=([0-9a-f]{2})/gi : /%([0-9a-f]{2})/gi;
  return text.replace(pattern, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}
