import { z } from 'zod';
import { MAX_RATE_BPS } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import { scheme } from './answers/delegations';
import {
  MAX_DELEGATION_NAME_LENGTH,
  MAX_DEMANDS,
  MAX_LOCATIONS,
  MAX_PREDICATE_LENGTH,
  MAX_REFINEMENT_LENGTH,
} from './delegations';
import { boundedList } from './schemas';

const atMost = (most: number, what: string): [number, string] => [
  most,
  `give at most ${formatCount(most)} ${what}`,
];

const name = z
  .string()
  .max(...atMost(MAX_DELEGATION_NAME_LENGTH, 'characters'))
  .regex(/^[A-Za-z][\w-]*$/, 'start with a letter, and use only letters, digits, _ and -');
const ownerEmail = z.string().trim().pipe(z.email('give the email address of an account').max(254));
const predicate = z.string().max(...atMost(MAX_PREDICATE_LENGTH, 'characters'));
const locations = boundedList(z.string(), MAX_LOCATIONS, 'locations');
const FRACTION = 'give a fraction from 0 to 1, such as 0.5';
const share = z.number().min(0, FRACTION).max(1, FRACTION);
const grant = { predicate, locations: locations.prefault([]), share };

export const newDelegation = z.strictObject({ name, ownerEmail, ...grant });
export const triedDelegation = z.strictObject(grant);

const grantEdit = {
  predicate: predicate.exactOptional(),
  locations: locations.exactOptional(),
  share: share.exactOptional(),
};
export const delegationEdit = z
  .strictObject({ ownerEmail: ownerEmail.optional(), ...grantEdit })
  .refine(
    (edit) => Object.keys(edit).length > 0,
    'Give a predicate, locations, share or ownerEmail.',
  );
export const triedEdit = z.strictObject(grantEdit);

export const refinementEdit = z.strictObject({
  text: z
    .string()
    .max(...atMost(MAX_REFINEMENT_LENGTH, 'characters'))
    .nullable(),
  baseRevision: z.int32().min(0),
});

export const rootStanceEdit = z.strictObject({ scheme });
export const stanceEdit = z
  .strictObject({
    scheme: scheme.exactOptional(),
    lends: z.boolean().exactOptional(),
    borrows: z.boolean().exactOptional(),
  })
  .refine((edit) => Object.keys(edit).length > 0, 'Give a scheme, lends or borrows.');

const demand = z.strictObject({
  statement: z.string(),
  src: z.string().exactOptional(),
  bps: z.int().min(0).max(MAX_RATE_BPS),
});
export const demandsEdit = z.strictObject({
  demands: boundedList(demand, MAX_DEMANDS, 'demands'),
});
