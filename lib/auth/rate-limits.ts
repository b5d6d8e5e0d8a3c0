import type { Caller } from '@/lib/api/accounts';
import { RateFailure } from '@/lib/api/failure';
import { closeWindow, countInWindow } from '@/lib/store/rate-windows';

interface Limit {
  most: number;
  seconds: number;
  refusal: string;
}

const GUESSES: Limit = {
  most: 10,
  seconds: 15 * 60,
  refusal: 'Too many wrong passwords were given for this email.',
};

/** Each attempt costs a slow hash, whatever email it names. */
const SIGN_INS: Limit = { most: 300, seconds: 60, refusal: 'Too many people are signing in.' };

/** Well above what typing asks for, which is at most one for each pause. */
const COMPILES: Limit = {
  most: 600,
  seconds: 60,
  refusal: 'Your account has asked for too many compilations.',
};

async function count(key: string, { most, seconds, refusal }: Limit): Promise<void> {
  const window = await countInWindow(key, seconds);
  if (window.count > most) throw new RateFailure(refusal, window.secondsLeft);
}

const guessesAt = (email: string): string => `password ${email}`;

export const forgetGuesses = (email: string): Promise<void> => closeWindow(guessesAt(email));

/** A guess counts before it is judged, so that many at once cannot pass the limit together. */
export async function limitGuesses<T>(email: string, judge: () => Promise<T>): Promise<T> {
  await count(guessesAt(email), GUESSES);
  const result = await judge();
  await forgetGuesses(email);
  return result;
}

export const countSignIn = (): Promise<void> => count('sign-in', SIGN_INS);

export const countCompile = ({ id }: Caller): Promise<void> => count(`compile ${id}`, COMPILES);
