import { z } from 'zod';
import { newInvitation } from '@/lib/api/account-schemas';
import { invitation, oneTimeLink } from '@/lib/api/answers/accounts';
import { next } from '@/lib/api/answers/common';
import { allow, resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { mayManagePeople } from '@/lib/auth/permissions';
import { invite, listInvitations } from '@/lib/store/account-links';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayManagePeople,
    {
      id: 'listInvitations',
      summary: 'List the open invitations, by email',
      query: pageQuery,
      answers: { 200: z.object({ invitations: z.array(invitation), next }) },
    },
    ({ query }) => listInvitations(query),
  ),
  POST: allow(
    mayManagePeople,
    {
      id: 'invite',
      summary: 'Make an invitation',
      body: newInvitation,
      answers: { 201: invitation.extend(oneTimeLink.shape) },
    },
    ({ caller, body }) => invite(body, caller.id),
  ),
});
