import { randomUUID } from 'node:crypto';
import type { Invitation, LinkPurpose, NewLink, Role } from '@/lib/api/accounts';
import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Page, PageRequest } from '@/lib/api/paging';
import {
  announceAccount,
  changePeople,
  hasPeople,
  logAccountChange,
  requirePerson,
} from './accounts';
import { database, type Transaction } from './database';
import type { AccountLink, Prisma } from './generated/client';
import { drawLink, INVITATION_MS, RESET_MS } from './first-link';
import { pager, TEXT_KEY } from './pages';
import { hashSecret } from './secrets';

/** A link carries its maker's authority, so it stops working when they lose that. */
const usable = (): Prisma.AccountLinkWhereInput => ({
  expiresAt: { gt: new Date() },
  OR: [{ madeById: null }, { madeBy: { role: 'administrator' } }],
});

function toInvitation({ id, email, role, expiresAt }: AccountLink): Invitation {
  return { id, email: email!, role: role!, expiresAt: expiresAt.toISOString() };
}

/** It takes the place of an earlier invitation to the same address. */
export function invite(
  { email, role }: { email: string; role: Role },
  madeById: string,
): Promise<Invitation & NewLink> {
  return changePeople(async (tx) => {
    if (await tx.user.findUnique({ where: { email } })) {
      throw new ApiFailure('conflict', `${email} has an account. Change its role instead.`);
    }
    await tx.accountLink.deleteMany({
      where: { OR: [{ email }, { expiresAt: { lt: new Date() } }] },
    });
    const { row, link } = drawLink(INVITATION_MS);
    const made = await tx.accountLink.create({ data: { ...row, email, role, madeById } });
    logAccountChange('made an invitation', { email, role });
    return { ...toInvitation(made), ...link };
  });
}

export async function listInvitations(
  request: PageRequest,
): Promise<Page<'invitations', Invitation>> {
  const { after, take, cut } = pager(TEXT_KEY, request);
  const where = { ...usable(), email: { not: null, gt: after } };
  const found = await database().accountLink.findMany({ where, orderBy: { email: 'asc' }, take });
  const { rows, next } = cut(found.map(toInvitation), ({ email }) => email);
  return { invitations: rows, next };
}

export async function cancelInvitation(id: string): Promise<void> {
  const where = { id, email: { not: null } };
  const { count } = await changePeople((tx) => tx.accountLink.deleteMany({ where }));
  if (count === 0) throw notFound('invitation');
}

/** It takes the place of an earlier one. The old password works until the link is used. */
export function makeResetLink(userId: string, madeById?: string): Promise<NewLink> {
  return changePeople(async (tx) => {
    const { email } = await requirePerson(tx, userId);
    await tx.accountLink.deleteMany({ where: { userId } });
    const { row, link } = drawLink(RESET_MS);
    await tx.accountLink.create({ data: { ...row, userId, madeById } });
    if (madeById) logAccountChange('made a reset link', { email });
    return link;
  });
}

/** Undefined for a link that has been used, has expired, or never was. */
export async function readLink(
  token: string,
  tx: Transaction = database(),
): Promise<LinkPurpose | undefined> {
  const where = { ...usable(), tokenHash: hashSecret(token) };
  const link = await tx.accountLink.findFirst({ where, include: { user: true } });
  if (!link) return undefined;
  if (link.user) return { kind: 'reset', email: link.user.email };
  if (link.email && link.role) return { kind: 'invitation', email: link.email, role: link.role };
  return (await hasPeople(tx)) ? undefined : { kind: 'first' };
}

export async function requireLink(token: string, tx?: Transaction): Promise<LinkPurpose> {
  const purpose = await readLink(token, tx);
  if (purpose) return purpose;
  const message = 'This link has been used or has expired. Ask an administrator for a new one.';
  throw new ApiFailure('not_found', message);
}

interface LinkUse {
  passwordHash: string;
  name?: string;
  email?: string;
}

/** Makes the account or sets its password, and gives its email. */
export function spendLink(token: string, use: LinkUse): Promise<string> {
  return changePeople(async (tx) => {
    const purpose = await requireLink(token, tx);
    await tx.accountLink.delete({ where: { tokenHash: hashSecret(token) } });
    if (purpose.kind === 'reset') return setPassword(tx, purpose.email, use.passwordHash);
    if (purpose.kind === 'first') return addPerson(tx, use, 'administrator');
    return addPerson(tx, { ...use, email: purpose.email }, purpose.role);
  });
}

async function addPerson(tx: Transaction, use: LinkUse, role: Role): Promise<string> {
  const { name, email, passwordHash: password } = use;
  if (!name) throw new ApiFailure('invalid', 'name: give yourself a name');
  if (!email) throw new ApiFailure('invalid', 'email: give the address that you will sign in with');
  const id = randomUUID();
  // This is where better-auth looks for a password.
  const accounts = { create: { providerId: 'credential', accountId: id, password } };
  await tx.user.create({ data: { id, name, email, role, accounts } });
  return email;
}

async function setPassword(tx: Transaction, email: string, password: string): Promise<string> {
  const { id: userId } = await tx.user.findUniqueOrThrow({ where: { email } });
  await tx.account.updateMany({ where: { userId }, data: { password } });
  await tx.session.deleteMany({ where: { userId } });
  await announceAccount(userId, tx);
  return email;
}
