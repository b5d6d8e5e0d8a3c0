import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { LabError } from './error';

/** A standing lab outlives an upgrade, so two versions of Merlin may meet in its files. */
const FORMAT = 1;

export class NewerLabError extends LabError {}

/** Nothing if there is no such file. */
export function readStateFile<T extends object>(file: string): T | undefined {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
  const { format, ...state } = JSON.parse(text);
  if (format > FORMAT) {
    throw new NewerLabError(
      `${file} has format ${format}, and this Merlin reads up to ${FORMAT}. Use the newer Merlin that wrote it, or choose another name for the lab.`,
    );
  }
  return state;
}

/** A reader finds the whole of the old file, or of the new. */
export function writeStateFile(file: string, state: object): void {
  writeFileSync(`${file}.new`, JSON.stringify({ format: FORMAT, ...state }));
  renameSync(`${file}.new`, file);
}
