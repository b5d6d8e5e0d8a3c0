import { Network } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Topology } from '@/lib/topology/model';
import { Button } from '@/components/ui/button';
import { countsOf, formatCounts } from '@/components/ui/format';
import { Empty } from '@/components/ui/states';

/** Nodes and links together, past which drawing takes long enough to ask first. */
const MAX_DRAWN_UNASKED = 6000;

export function AskIfLarge(props: { topology: Topology; children: ReactNode }): ReactNode {
  const { topology, children } = props;
  const [asked, setAsked] = useState(false);
  if (asked || topology.nodes.length + topology.links.length <= MAX_DRAWN_UNASKED) return children;
  const action = <Button onClick={() => setAsked(true)}>Draw it anyway</Button>;
  return (
    <Empty icon={Network} title="This network is slow to draw" action={action}>
      {formatCounts(countsOf(topology))}. Everything else works without the map.
    </Empty>
  );
}
