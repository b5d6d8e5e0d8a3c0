import { homedir } from 'node:os';
import { join } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';

/** An empty host would mean every address, and an empty folder the current one. */
export function nonEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It cannot be empty.');
  return text;
}

export function defaultDataDir(): string {
  const { XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  if (XDG_DATA_HOME) return join(XDG_DATA_HOME, 'merlin');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'merlin');
  const inHome = process.platform === 'darwin' ? 'Library/Application Support' : '.local/share';
  return join(homedir(), inHome, 'merlin');
}

export function dataDirOption(): Option {
  const description = 'for the database, unless DATABASE_URL is set';
  return new Option('--data-dir <dir>', description).argParser(nonEmpty);
}
