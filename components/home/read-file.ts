/** The server has the real limit. This one only keeps a stray video out of the page's memory. */
const MAX_FILE_BYTES = 100e6;

/** The file's own bytes, so that the server can work out its encoding. */
export async function readBase64(file: File): Promise<string> {
  if (file.size > MAX_FILE_BYTES) {
    throw new Error(`At ${Math.round(file.size / 1e6)} MB, it is too large to be a topology.`);
  }
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(';base64,')[1] ?? '');
    reader.onerror = () => reject(new Error('The browser could not open it. Choose it again.'));
    reader.readAsDataURL(file);
  });
}
