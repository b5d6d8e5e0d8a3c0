/** Long enough for any browser to have started on the file. */
const KEEP_MS = 60_000;

export function download(networkName: string, extension: string, content: Blob): void {
  const stem = networkName.replace(/[^\p{L}\p{M}\p{N}]+/gu, '-').replace(/^-|-$/g, '');
  const link = document.createElement('a');
  link.download = `${stem || 'network'}.${extension}`;
  link.href = URL.createObjectURL(content);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}
