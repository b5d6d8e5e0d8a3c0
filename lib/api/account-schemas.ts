import { z } from 'zod';
import { MAX_EMAIL_LENGTH, MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH, ROLES } from './accounts';
import { nameOf } from './schemas';

const email = z
  .string()
  .trim()
  .toLowerCase()
  .max(MAX_EMAIL_LENGTH, `an address has at most ${MAX_EMAIL_LENGTH} characters`)
  .pipe(z.email('give an address such as you@example.org'));
const password = z
  .string()
  .max(MAX_PASSWORD_LENGTH, `a password has at most ${MAX_PASSWORD_LENGTH} characters`);
const newPassword = password.min(
  MIN_PASSWORD_LENGTH,
  `a password needs at least ${MIN_PASSWORD_LENGTH} characters`,
);
const role = z.enum(ROLES);

export const credentials = z.strictObject({ email, password });
export const passwordChange = z.strictObject({ currentPassword: password, newPassword });
export const newInvitation = z.strictObject({ email, role });
export const personEdit = z.strictObject({ role });
export const newKey = z.strictObject({ name: nameOf('the key') });

/** An invitation needs a name too, and the first administrator's link a name and an email. */
export const linkUse = z.strictObject({
  token: z.string(),
  password: newPassword,
  name: nameOf('yourself').optional(),
  email: email.optional(),
});
