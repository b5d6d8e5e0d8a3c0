'use client';

import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Lock, Pencil, Trash2, UserPlus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Person } from '@/lib/api/accounts';
import { accountApi } from '@/components/client/account-api';
import { useAction } from '@/components/client/queries';
import { Badge } from '@/components/ui/badge';
import { Button, IconButton } from '@/components/ui/button';
import { Pager, usePage } from '@/components/ui/pager';
import { Failed, Loading, Notice } from '@/components/ui/states';
import { Table } from '@/components/ui/table';
import { useCaller } from './caller';
import { InviteDialog, RemoveDialog, ResetDialog, RoleDialog } from './people-dialogs';
import { ROLE_NAMES } from './roles';
import { formatWhen, Panel, SETTINGS_ROW, SettingsPage } from './settings-page';

const INVITATIONS_KEY = ['invitations'];

const ACTS = [
  { icon: Pencil, label: 'Change the role of', Dialog: RoleDialog, sparesLast: true },
  { icon: Lock, label: 'Reset the password of', Dialog: ResetDialog, sparesLast: false },
  { icon: Trash2, label: 'Remove', Dialog: RemoveDialog, sparesLast: true },
];

function PeopleTable(): ReactNode {
  const client = useQueryClient();
  const caller = useCaller();
  const { data, error, refetch } = useQuery({ queryKey: ['people'], queryFn: accountApi.people });
  const page = usePage(data ?? [], 25);
  const [open, setOpen] = useState<(typeof ACTS)[number] & { person: Person }>();
  if (error) return <Failed title="The people did not load" error={error} retry={refetch} />;
  if (!data) return <Loading>Loading the people</Loading>;

  const administrators = data.filter(({ role }) => role === 'administrator');
  const last = administrators.length === 1 ? administrators[0] : undefined;
  function close(): void {
    setOpen(undefined);
    // The change may be to the caller, and may end invitations that the person made.
    void client.invalidateQueries();
  }
  return (
    <>
      <Table
        label="People"
        columns={[['Name'], ['Email'], ['Role', 'w-32'], ['Joined', 'w-48'], ['', 'w-28']]}
      >
        {page.items.map((person) => (
          <tr key={person.id} className={SETTINGS_ROW}>
            <th scope="row" className="font-medium">
              {person.name} {person.id === caller?.id && <Badge>You</Badge>}
            </th>
            <td>{person.email}</td>
            <td>{ROLE_NAMES[person.role]}</td>
            <td>{formatWhen(person.createdAt)}</td>
            <td>
              <div className="flex justify-end">
                {ACTS.map((act) => (
                  <IconButton
                    key={act.label}
                    icon={act.icon}
                    label={`${act.label} ${person.name}`}
                    {...(act.sparesLast &&
                      person === last && {
                        disabled: true,
                        title: 'There must always be an administrator.',
                      })}
                    onClick={() => setOpen({ ...act, person })}
                  />
                ))}
              </div>
            </td>
          </tr>
        ))}
      </Table>
      <Pager page={page} of="people" />
      {open && <open.Dialog person={open.person} onClose={close} />}
    </>
  );
}

function Invitations(): ReactNode {
  const { data, error } = useQuery({ queryKey: INVITATIONS_KEY, queryFn: accountApi.invitations });
  const page = usePage(data ?? [], 25);
  const cancel = useAction(INVITATIONS_KEY, accountApi.cancelInvitation);
  const failure = error ?? cancel.error;
  if (page.total === 0 && !error) return null;
  return (
    <section>
      <h2 className="mb-3 font-semibold">Invited</h2>
      <Panel>
        {failure && <Notice severity="error">{failure.message}</Notice>}
        <Table
          label="Invitations"
          columns={[['Email'], ['Role', 'w-32'], ['Expires', 'w-48'], ['', 'w-28']]}
        >
          {page.items.map(({ id, email, role, expiresAt }) => (
            <tr key={id} className={SETTINGS_ROW}>
              <td>{email}</td>
              <td>{ROLE_NAMES[role]}</td>
              <td>{formatWhen(expiresAt)}</td>
              <td className="text-right">
                <Button
                  look="quiet"
                  aria-label={`Cancel the invitation of ${email}`}
                  disabled={cancel.isPending}
                  onClick={() => cancel.mutate(id)}
                >
                  Cancel
                </Button>
              </td>
            </tr>
          ))}
        </Table>
        <Pager page={page} of="invitations" />
      </Panel>
    </section>
  );
}

export function PeoplePage(): ReactNode {
  const client = useQueryClient();
  const [isInviting, setInviting] = useState(false);
  function close(): void {
    setInviting(false);
    void client.invalidateQueries({ queryKey: INVITATIONS_KEY });
  }
  return (
    <SettingsPage
      title="People"
      description="Everyone who can sign in to this server. The only way to an account is an invitation."
      action={
        <Button look="primary" icon={UserPlus} onClick={() => setInviting(true)}>
          Invite someone
        </Button>
      }
    >
      <Panel>
        <PeopleTable />
      </Panel>
      <Invitations />
      {isInviting && <InviteDialog onClose={close} />}
    </SettingsPage>
  );
}
