import { mayReadDelegation } from '@/lib/auth/delegations';
import { DelegationPage } from '@/components/delegation/tenant/delegation-page';
import { guard } from '@/app/guard';

export default guard(mayReadDelegation, ({ delegationId }) => (
  <DelegationPage key={delegationId} id={delegationId} />
));
