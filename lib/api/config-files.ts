import type { NamedFile } from '@/lib/pipeline/output-files';
import type { ConfigFile } from './inspection';

export function describeFile({ name, extension, about, text }: NamedFile): ConfigFile {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return { name, extension, function: about?.name, lines, bytes: Buffer.byteLength(text) };
}

/** A browser saves it, and never shows or runs it. The name needs no escaping. */
export function attachment({ name, text }: NamedFile): Response {
  return new Response(text, {
    headers: {
      'content-type': 'text/plain; charset=utf-8',
      'content-disposition': `attachment; filename="${name}"`,
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    },
  });
}
