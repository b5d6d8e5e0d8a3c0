import { mayManagePeople } from '@/lib/auth/permissions';
import { PeoplePage } from '@/components/account/people-page';
import { guard } from '@/app/guard';

export const metadata = { title: 'People · Merlin' };

export default guard(mayManagePeople, () => <PeoplePage />);
