import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { needsNewerMerlin } from '@/lib/common/format-version';

/** Lists the files that we wrote, so that the next run can tell them from the user's own. */
const MANIFEST = '.merlin-files';
/** Of the whole folder. It is in the manifest's first line. */
const VERSION = 1;

/** The folder is as it was. */
export class NewerFolder extends Error {}

/** Writes the files, and removes those of an earlier run, which a device might otherwise load. */
export function replaceOutput(
  folder: string,
  files: Iterable<{ path: string; text: string }>,
): void {
  const manifest = join(folder, MANIFEST);
  for (const path of listedIn(manifest)) rmSync(join(folder, path), { force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(manifest, `# format ${VERSION}\n`);
  const folders = new Set<string>();
  for (const { path, text } of files) {
    // Listed first, so that a run that is cut short leaves nothing unlisted.
    appendFileSync(manifest, `${path}\n`);
    const parent = dirname(join(folder, path));
    if (!folders.has(parent)) mkdirSync(parent, { recursive: true });
    folders.add(parent);
    writeFileSync(join(folder, path), text);
  }
}

/** A manifest may have been edited, so a path that leaves the folder is ignored. */
function listedIn(manifest: string): string[] {
  if (!existsSync(manifest)) return [];
  const text = readFileSync(manifest, 'utf8');
  const version = Number(/^\uFEFF?# format (\d+)/.exec(text)?.[1]);
  if (version > VERSION) throw new NewerFolder(needsNewerMerlin(manifest, version));
  const paths = text.split(/\r?\n/).filter((line) => !/^\uFEFF?(#|$)/.test(line));
  return paths.filter((path) => !path.split(/[\\/]/).includes('..'));
}
