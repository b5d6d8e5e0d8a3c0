import type { Person, Role } from '@/lib/api/accounts';
import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Page, PageRequest } from '@/lib/api/paging';
import { log } from '@/lib/api/log';
import { currentActor } from './audit';
import { database, type Transaction } from './database';
import type { User } from './generated/client';
import { pager, TEXT_KEY } from './pages';
import { ACCOUNTS_CHANNEL } from './session';

/** Changes to who has an account, and in what role, happen one at a time. */
export function changePeople<T>(change: (tx: Transaction) => Promise<T>): Promise<T> {
  return database().$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('people', 0))`;
    return change(tx);
  });
}

/** Has every web process look again at this person's sockets. */
export async function announceAccount(userId: string, tx: Transaction = database()): Promise<void> {
  await tx.$executeRaw`SELECT pg_notify(${ACCOUNTS_CHANNEL}, ${userId})`;
}

export async function readAuthSecret(): Promise<string> {
  return (await database().authSecret.findFirstOrThrow()).value;
}

export async function hasPeople(tx: Transaction = database()): Promise<boolean> {
  return (await tx.user.findFirst({ select: { id: true } })) !== null;
}

function toPerson({ id, name, email, role, createdAt }: User): Person {
  return { id, name, email, role, createdAt: createdAt.toISOString() };
}

export async function listPeople(): Promise<Person[]> {
  return (await database().user.findMany({ orderBy: { email: 'asc' } })).map(toPerson);
}

export async function pageOfPeople(request: PageRequest): Promise<Page<'people', Person>> {
  const { after, take, cut } = pager(TEXT_KEY, request);
  const where = { email: { gt: after } };
  const found = await database().user.findMany({ where, orderBy: { email: 'asc' }, take });
  const { rows, next } = cut(found, ({ email }) => email);
  return { people: rows.map(toPerson), next };
}

export async function requirePerson(tx: Transaction, id: string): Promise<User> {
  const user = await tx.user.findUnique({ where: { id } });
  if (!user) throw notFound('person');
  return user;
}

async function keepAnAdministrator(tx: Transaction, { id, email, role }: User): Promise<void> {
  if (role !== 'administrator') return;
  if ((await tx.user.count({ where: { role, id: { not: id } } })) > 0) return;
  const message = `${email} is the only administrator. Make someone else one first.`;
  throw new ApiFailure('conflict', message);
}

/** The audit logs are of networks, so changes to people go in the server's log. */
export function logAccountChange(what: string, facts: { email: string; role?: Role }): void {
  log.info({ actor: currentActor(), ...facts }, what);
}

export async function setRole(id: string, role: Role): Promise<Person> {
  const person = await changePeople(async (tx) => {
    const user = await requirePerson(tx, id);
    if (role !== user.role) await keepAnAdministrator(tx, user);
    await announceAccount(id, tx);
    return toPerson(await tx.user.update({ where: { id }, data: { role } }));
  });
  logAccountChange('set a role', { email: person.email, role });
  return person;
}

/** Their sessions, keys and links go with them. */
export async function removePerson(id: string): Promise<void> {
  const { email } = await changePeople(async (tx) => {
    await keepAnAdministrator(tx, await requirePerson(tx, id));
    await announceAccount(id, tx);
    return tx.user.delete({ where: { id } });
  });
  logAccountChange('removed an account', { email });
}
