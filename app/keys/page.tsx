import { isSignedIn } from '@/lib/auth/permissions';
import { KeysPage } from '@/components/account/keys-page';
import { guard } from '@/app/guard';

export const metadata = { title: 'API keys · Merlin' };

export default guard(isSignedIn, () => <KeysPage />);
