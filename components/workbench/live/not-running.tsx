import { Ban, ChartLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Button } from '@/components/ui/button';
import { Empty, Loading } from '@/components/ui/states';
import { LabNeeds } from '../deploy/target-help';
import type { Deployer } from '../deploy/use-deployer';

export function NotRunning({
  deployer,
  unenforced,
}: {
  deployer: Deployer;
  unenforced: string[];
}): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { target, blocked, deploying, labNeeds } = deployer;
  if (deploying) return <Loading>Bringing the network up</Loading>;
  if (unenforced.length > 0) {
    return (
      <Empty icon={Ban} title="This policy cannot be deployed">
        It compiles, but part of it would not be enforced. The Problems tab says which.
      </Empty>
    );
  }
  if (!mayChange)
    return (
      <Empty icon={ChartLine} title="Nothing is running">
        The rates show here once an operator deploys the policy.
      </Empty>
    );
  const action = (
    <div className="grid max-w-xl justify-items-center gap-4">
      <Button disabled={blocked !== undefined || !target} onClick={deployer.deploy}>
        Run it on {PLACES[target ?? 'simulator']}
      </Button>
      {labNeeds && <LabNeeds needs={labNeeds} />}
    </div>
  );
  return (
    <Empty icon={ChartLine} title="Nothing is running" action={action}>
      Deploy the policy to send traffic through it and watch the rates.
    </Empty>
  );
}
