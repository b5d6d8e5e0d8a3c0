import { redirect } from 'next/navigation';
import { isSignedIn, mayReadNetworks } from '@/lib/auth/permissions';
import { Home } from '@/components/home/home';
import { guard } from './guard';

export default guard(isSignedIn, (_ids, caller) =>
  mayReadNetworks(caller) ? <Home /> : redirect('/delegations'),
);
