// Every variable that the server reads. docs/commands.md has the same table, and a test holds it so.
import { isIP } from 'node:net';
import { totalmem } from 'node:os';
import { distance } from 'fastest-levenshtein';
import { LOG_LEVELS } from '@/lib/api/log-levels';
import { listOf } from '@/lib/common/words';

type Environment = Record<string, string | undefined>;

const COMPILE_MEMORY_MB = { least: 32, most: 1_048_576, usual: 4096 };
/** Further from a setting than this, a name is taken for another program's. */
const TYPO_DISTANCE = 3;

/** Its message goes on from the name of the setting. */
class WrongValue extends Error {}

const oneOf =
  <T extends string>(choices: readonly T[]) =>
  (text: string): T | undefined => {
    if (text === '' || choices.includes(text as T)) return (text as T) || undefined;
    throw new WrongValue(`is ${JSON.stringify(text)}; give ${listOf(choices, 9, 'or')}`);
  };

function databaseUrl(text: string): string | undefined {
  if (text === '') return undefined;
  // A URL for a Unix socket may leave its host out.
  if (/^postgres(ql)?:\/\//.test(text) && URL.canParse(text.replace('@/', '@localhost/')))
    return text;
  // It may hold a password, so it is not quoted.
  throw new WrongValue(
    'is not of the form postgresql://USER:PASSWORD@HOST:PORT/DATABASE; in a password, write / as %2F, # as %23 and ? as %3F',
  );
}

function hostNames(text: string): string[] {
  const names = text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const wrong = names.find((name) => !/^[\w.-]+$/.test(name) && !isIP(name));
  if (wrong === undefined) return names;
  throw new WrongValue(
    `has ${JSON.stringify(wrong)}; give names with no scheme, port or *, such as merlin.example.org`,
  );
}

/** A container's limit counts too. */
export const memoryBytes = (): number =>
  Math.min(totalmem(), process.constrainedMemory() || Infinity);

function megabytes(text: string): number {
  const { least, most, usual } = COMPILE_MEMORY_MB;
  if (text === '') return Math.min(usual, Math.floor(memoryBytes() / 2 ** 21));
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new WrongValue(`is ${JSON.stringify(text)}; give a whole number from ${least} to ${most}`);
}

/** Each reads the variable's text, which is empty when it is not set. */
export const SETTINGS = {
  DATABASE_URL: databaseUrl,
  /** Whether the folder suits is known only beside the database that it must open. */
  MERLIN_POSTGRES_BIN: (text: string): string | undefined => text || undefined,
  MERLIN_PUBLIC_HOSTS: hostNames,
  MERLIN_LAB: oneOf(['on', 'off']),
  MERLIN_COMPILE_MEMORY_MB: megabytes,
  MERLIN_LOG_LEVEL: oneOf(LOG_LEVELS),
};

type Settings = typeof SETTINGS;
const NAMES = Object.keys(SETTINGS) as (keyof Settings)[];

export function setting<Name extends keyof Settings>(
  name: Name,
  env: Environment = process.env,
): ReturnType<Settings[Name]> {
  try {
    return SETTINGS[name](env[name] ?? '') as ReturnType<Settings[Name]>;
  } catch (error) {
    throw error instanceof WrongValue ? new Error(`${name} ${error.message}`) : error;
  }
}

/** Every value that is wrong, and every name that looks like a setting mistyped. */
export function reviewSettings(env: Environment = process.env): {
  errors: string[];
  warnings: string[];
} {
  const errors = NAMES.flatMap((name) => {
    try {
      setting(name, env);
      return [];
    } catch (error) {
      return (error as Error).message;
    }
  });
  const warnings = Object.keys(env)
    .filter((name) => name.startsWith('MERLIN_') && !(name in SETTINGS))
    .flatMap((name) => {
      const meant = NAMES.find(
        (known) =>
          distance(name, known) <= Math.min(TYPO_DISTANCE, known.length / 6) ||
          name === `MERLIN_${known}`,
      );
      return meant ? `${name} is not a setting; did you mean ${meant}?` : [];
    });
  return { errors, warnings };
}
