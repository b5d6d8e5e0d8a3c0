import type { Role } from '@/lib/api/accounts';

export const ROLE_NAMES: Record<Role, string> = {
  administrator: 'Administrator',
  operator: 'Operator',
  viewer: 'Viewer',
  tenant: 'Tenant',
};

export const ROLE_RIGHTS: Record<Role, string> = {
  administrator: 'An administrator does all that an operator does, and manages people.',
  operator: 'An operator edits, deploys and delegates every network.',
  viewer: 'A viewer sees every network, and changes nothing.',
  tenant: 'A tenant sees and refines only what is delegated to them.',
};
