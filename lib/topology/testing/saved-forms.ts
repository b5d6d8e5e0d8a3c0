const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

/** What editors do to any text. It must be in Latin-1. */
export const SAVED_FORMS = Object.entries({
  'a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 and CRLF': (text) => utf16(text.replaceAll('\n', '\r\n')),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'blank lines and trailing spaces': (text) => `\n\n${text.replaceAll('\n', ' \t\n\n')}`,
});
