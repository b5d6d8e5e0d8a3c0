import { mayReadNetworks } from '@/lib/auth/permissions';
import { WorkbenchPage } from '@/components/workbench/workbench-page';
import { guard } from '@/app/guard';

export default guard(mayReadNetworks, ({ id }) => <WorkbenchPage key={id} id={id} />);
