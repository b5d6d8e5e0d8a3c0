import { z } from 'zod';
import type { ApiKey, Caller, Invitation, NewApiKey, NewLink, Person } from '../accounts';
import { ROLES } from '../accounts';
import { id, shapeOf, text, time } from './common';

const role = z.enum(ROLES);

export const identity = shapeOf<Caller>('Caller')(z.object({ id, name: text, email: text, role }));
export const person = shapeOf<Person>('Person')(identity.extend({ createdAt: time }));

export const invitation = shapeOf<Invitation>('Invitation')(
  z.object({ id, email: text, role, expiresAt: time }),
);
export const oneTimeLink = shapeOf<NewLink>('NewLink')(z.object({ path: text, expiresAt: time }));

export const apiKey = shapeOf<ApiKey>('ApiKey')(
  z.object({ id, name: text, ending: text, createdAt: time, lastUsedAt: time.nullable() }),
);
export const madeKey = shapeOf<NewApiKey>('NewApiKey')(apiKey.extend({ key: text }));
