import { describe, expect, it } from 'vitest';
import { decodeText } from './decode';

const TEXT = 'graph { "Zürich" -- "東京 😀" }\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('decodeText', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
    ['UTF-16LE', utf16(TEXT)],
    ['UTF-16LE with a mark', utf16(`\uFEFF${TEXT}`)],
    ['UTF-16BE', utf16(TEXT).swap16()],
    ['UTF-16BE with a mark', utf16(`\uFEFF${TEXT}`).swap16()],
  ])('reads %s', (_name, bytes) => {
    expect(decodeText(bytes)).toEqual({ text: TEXT, diagnostics: [] });
  });

  it('reads an empty file', () => {
    expect(decodeText(new Uint8Array())).toEqual({ text: '', diagnostics: [] });
  });

  it('falls back to Windows-1252, and says where that mattered', () => {
    expect(decodeText(Buffer.from('a\nZ\xfcrich \x80', 'latin1'))).toMatchObject({
      text: 'a\nZürich €',
      diagnostics: [{ severity: 'notice', line: 2, column: 2 }],
    });
  });

  it('prefers a mark to a declared encoding, and that to a guess', () => {
    expect(decodeText(Uint8Array.of(0xc4, 0xe0), 'windows-1251').text).toBe('Да');
    expect(decodeText(Buffer.from('\uFEFFДа'), 'windows-1251').text).toBe('Да');
    expect(decodeText(Buffer.from('Да'), 'utf-16').text).toBe('Да');
  });

  it.each([
    ['binary data', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02\x03', 'latin1')],
    ['UTF-32', Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0)],
    ['UTF-16LE', utf16('\uFEFFcut short').subarray(0, -1)],
    ['the character here is not', Buffer.concat([Buffer.from('Zürich'), Uint8Array.of(0xe9)])],
  ])('refuses with "%s"', (message, bytes) => {
    expect(decodeText(bytes)).toMatchObject({
      diagnostics: [{ severity: 'error', message: expect.stringContaining(message) }],
    });
    expect(decodeText(bytes).text).toBeUndefined();
  });
});
