import { z } from 'zod';
import { person } from '@/lib/api/answers/accounts';
import { next } from '@/lib/api/answers/common';
import { allow, resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { mayManagePeople } from '@/lib/auth/permissions';
import { pageOfPeople } from '@/lib/store/accounts';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayManagePeople,
    {
      id: 'listPeople',
      summary: 'List the accounts, by email',
      query: pageQuery,
      answers: { 200: z.object({ people: z.array(person), next }) },
    },
    ({ query }) => pageOfPeople(query),
  ),
});
