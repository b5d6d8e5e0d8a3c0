import { ArrowUpRight, Pencil, Plus, Trash2 } from 'lucide-react';
import Link from 'next/link';
import { useMemo, useState, type ReactNode } from 'react';
import type { AllocationSample } from '@/lib/api/allocations';
import type { DelegationSummary } from '@/lib/api/delegations';
import { SimulatedBadge } from '@/components/ui/badge';
import { Button, IconButton } from '@/components/ui/button';
import { Pager, usePage } from '@/components/ui/pager';
import { Table } from '@/components/ui/table';
import { PaneBar } from '@/components/ui/tabs';
import { select } from '@/components/workbench/use-selection';
import { nodeIn } from '../charts/allocation-specs';
import { branchesOf, type Subtree } from '../subtree';
import { GrantDialog } from './grant-dialog';
import { RemoveDialog } from './remove-dialog';
import { COLUMNS, TreeRow } from './tree-row';

interface TreePaneProps {
  subtree: Subtree;
  /** With none, the top is selected. */
  selected: DelegationSummary | undefined;
  now: AllocationSample | undefined;
}

export function TreePane({ subtree, selected, now }: TreePaneProps): ReactNode {
  const { top, delegations, may } = subtree;
  const branches = useMemo(
    () => branchesOf(delegations, top.delegationId),
    [delegations, top.delegationId],
  );
  const page = usePage(
    branches,
    50,
    branches.findIndex(({ delegation }) => delegation === selected),
  );
  const [granting, setGranting] = useState<{ existing?: DelegationSummary }>();
  const [removing, setRemoving] = useState<DelegationSummary>();

  return (
    <section aria-label="Tree" className="flex max-h-[38%] shrink-0 flex-col border-b">
      <PaneBar>
        <h2 className="text-sm font-medium">Tenants</h2>
        {now?.simulated && <SimulatedBadge />}
        <span className="flex-1" />
        <Pager page={page} of="tenants" />
        {may.change && (
          <Button icon={Plus} onClick={() => setGranting({})}>
            Delegate
          </Button>
        )}
      </PaneBar>
      <div className="overflow-y-auto">
        <Table label="Tenants" columns={COLUMNS}>
          <TreeRow
            name={subtree.name}
            depth={0}
            summary={subtree.summary}
            stance={subtree.stance}
            figures={nodeIn(now, top.delegationId)}
            selected={!selected}
            onSelect={() => select({ tenant: undefined })}
          />
          {page.items.map(({ delegation, depth }) => {
            const { id, name, stance } = delegation;
            return (
              <TreeRow
                key={id}
                name={name}
                depth={depth}
                summary={delegation}
                stance={stance}
                figures={nodeIn(now, id)}
                selected={delegation === selected}
                onSelect={() => select({ tenant: id })}
              >
                <Link
                  href={`/delegations/${id}`}
                  prefetch={false}
                  aria-label={`Open ${name}`}
                  title={`Open ${name}`}
                  className="grid size-7 place-items-center rounded-md text-muted hover:bg-hover hover:text-ink"
                >
                  <ArrowUpRight aria-hidden size={15} />
                </Link>
                {may.change && (
                  <>
                    <IconButton
                      icon={Pencil}
                      label={`Change ${name}`}
                      onClick={() => setGranting({ existing: delegation })}
                    />
                    <IconButton
                      icon={Trash2}
                      label={`Remove ${name}`}
                      onClick={() => setRemoving(delegation)}
                    />
                  </>
                )}
              </TreeRow>
            );
          })}
        </Table>
        {branches.length === 0 && (
          <p className="border-t px-3 py-2 text-sm text-muted">
            Nothing is delegated. A tenant gets some of the packets and a share of the bandwidth,
            and writes their own policy for them.
          </p>
        )}
      </div>
      {granting && (
        <GrantDialog subtree={subtree} {...granting} onClose={() => setGranting(undefined)} />
      )}
      {removing && (
        <RemoveDialog
          subtree={subtree}
          delegation={removing}
          onClose={() => setRemoving(undefined)}
        />
      )}
    </section>
  );
}
