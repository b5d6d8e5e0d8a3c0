import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import type { Demand } from '@/lib/delegation/types';
import { delegationApi } from '@/components/client/delegation-api';
import { useAction } from '@/components/client/queries';
import { Button, IconButton } from '@/components/ui/button';
import { Field, Input } from '@/components/ui/fields';
import { parseTypedRate } from '@/components/ui/format';
import { NameChoice } from '@/components/ui/name-choice';
import { Pager, usePage } from '@/components/ui/pager';
import { Notice } from '@/components/ui/states';
import type { Subtree } from './subtree';

const nameOf = ({ statement, src }: Demand): string =>
  src === undefined ? statement : `${statement} from ${src}`;

interface DemandFormProps {
  statements: string[];
  hosts: string[];
  busy: boolean;
  onDeclare: (demand: Demand) => void;
}

function DemandForm({ statements, hosts, busy, onDeclare }: DemandFormProps): ReactNode {
  const [form, setForm] = useState({ statement: statements[0], src: '', rate: '' });
  const [mistake, setMistake] = useState<string>();
  const bind = (key: keyof typeof form) => ({
    value: form[key],
    onChange({ target }: { target: { value: string } }) {
      setForm({ ...form, [key]: target.value });
      setMistake(undefined);
    },
  });

  function submit(): void {
    const { statement, src } = form;
    const bps = parseTypedRate(form.rate);
    if (!statements.includes(statement)) setMistake('Choose a statement that has a cap.');
    else if (src && !hosts.includes(src)) setMistake('Choose a host, or leave the sender empty.');
    else if (bps === undefined) setMistake('Give a rate with its unit, such as 10 Mbps.');
    else onDeclare({ statement, src: src || undefined, bps });
  }

  return (
    <form
      aria-label="New demand"
      className="grid grid-cols-[1fr_1fr_4.5rem_auto] items-end gap-2 px-3 pt-2"
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <NameChoice label="Statement" names={statements} {...bind('statement')} />
      <NameChoice label="Sender" names={hosts} none="All" {...bind('src')} />
      <Field label="Demand">
        <Input placeholder="10 Mbps" {...bind('rate')} />
      </Field>
      <Button type="submit" busy={busy}>
        Declare
      </Button>
      {mistake && (
        <Notice severity="error" className="col-span-full rounded-md">
          {mistake}
        </Notice>
      )}
    </form>
  );
}

export function Demands({ subtree }: { subtree: Subtree }): ReactNode {
  const { top, stance, topology, may, queryKey } = subtree;
  const { demands } = stance;
  const page = usePage(demands, 5);
  const save = useAction(queryKey, (all: Demand[]) => delegationApi.setDemands(top, all));
  const without = ({ statement, src }: Demand): Demand[] =>
    demands.filter((each) => each.statement !== statement || each.src !== src);
  const capped = subtree.statements
    .filter(({ rates }) => rates?.maxBps !== null)
    .map(({ name }) => name);

  function hint(): string {
    if (stance.scheme === 'fixed') return 'A fixed split takes no account of demand.';
    if (capped.length === 0) return 'Only a statement with a cap here can declare its demand.';
    return 'Demand is measured, unless it is declared here.';
  }

  return (
    <section aria-label="Demand" className="border-b py-3">
      <h3 className="px-3 font-semibold">Demand</h3>
      <p className="px-3 text-sm text-muted">{hint()}</p>
      <ul aria-label="Declared demands" className="not-empty:mt-1">
        {page.items.map((demand, index) => (
          <li key={index} className="flex h-7 items-center gap-2 pr-2 pl-3 text-sm">
            <span className="flex-1 truncate">{nameOf(demand)}</span>
            <span className="font-medium figures">{formatRate(demand.bps)}</span>
            {may.change && (
              <IconButton
                icon={X}
                label={`Withdraw the demand of ${nameOf(demand)}`}
                disabled={save.isPending}
                onClick={() => save.mutate(without(demand))}
              />
            )}
          </li>
        ))}
      </ul>
      <Pager page={page} of="demands" />
      {may.change && capped.length > 0 && (
        <DemandForm
          key={capped.join()}
          statements={capped}
          hosts={topology.nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name)}
          busy={save.isPending}
          onDeclare={(demand) => save.mutate([...without(demand), demand])}
        />
      )}
      {save.error && (
        <Notice severity="error" className="mx-3 mt-2 rounded-md">
          {save.error.message}
        </Notice>
      )}
    </section>
  );
}
