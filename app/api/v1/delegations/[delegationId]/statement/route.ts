import { statementView } from '@/lib/api/answers/inspection';
import { allow, resource } from '@/lib/api/resource';
import { statementQuery } from '@/lib/api/schemas';
import { mayReadDelegation } from '@/lib/auth/delegations';
import { viewOwnStatement } from '@/lib/store/delegation-counters';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadDelegation,
    {
      id: 'getDelegationStatement',
      summary: "Get the live routes of one of a delegation's statements",
      query: statementQuery,
      answers: { 200: statementView },
    },
    ({ ids, query: { name, src, dst } }) =>
      viewOwnStatement(ids.delegationId, name, src && dst ? { src, dst } : undefined),
  ),
});
