import { isSignedIn } from '@/lib/auth/permissions';
import { TenantHome } from '@/components/delegation/tenant/tenant-home';
import { guard } from '@/app/guard';

export default guard(isSignedIn, () => <TenantHome />);
