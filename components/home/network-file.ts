import { FILE_FORMAT } from '@/lib/api/network-file';
import { MAX_BODY_BYTES } from '@/lib/api/types';
import { decodeText } from '@/lib/common/decode';
import { messageOf } from '@/lib/common/message';

const HEAD_BYTES = 1000;

/** By its start, so that a file which is dropped can go to the right dialog. */
export async function isNetworkFile(file: File): Promise<boolean> {
  const head = await file
    .slice(0, HEAD_BYTES)
    .text()
    .catch(() => '');
  // UTF-16, read as UTF-8, has a NUL beside each letter.
  return new RegExp(`"format"\\s*:\\s*"${FILE_FORMAT}"`).test(head.replaceAll('\0', ''));
}

/** Only as JSON. The server judges the rest. */
export async function readNetworkFile(file: File): Promise<Record<string, unknown>> {
  if (file.size > MAX_BODY_BYTES) {
    throw new Error(`It is over the ${MAX_BODY_BYTES / 1e6} MB that an import takes.`);
  }
  const { text, diagnostics } = decodeText(new Uint8Array(await file.arrayBuffer()));
  if (text === undefined) throw new Error(diagnostics[0].message);
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    throw new Error(`It is damaged, or is not an exported network: ${messageOf(error)}`);
  }
}
