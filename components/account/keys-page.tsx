'use client';

import { useQuery } from '@tanstack/react-query';
import { KeyRound, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ApiKey, NewApiKey } from '@/lib/api/accounts';
import { MAX_NAME_LENGTH } from '@/lib/api/types';
import { accountApi } from '@/components/client/account-api';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/fields';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { Table } from '@/components/ui/table';
import { Form } from './form';
import { SecretDialog } from './secret-dialog';
import { formatWhen, Panel, SETTINGS_ROW, SettingsPage } from './settings-page';

function NewKeyDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [made, setMade] = useState<NewApiKey>();
  if (made) {
    const description = 'Keep it as you would a password.';
    const title = `The key “${made.name}”`;
    return <SecretDialog kind="key" text={made.key} {...{ title, description, onClose }} />;
  }
  return (
    <Dialog title="Make a key" description="Name it after what will use it." onClose={onClose}>
      <Form
        action="Make it"
        onSubmit={(fields) => accountApi.makeKey(fields).then(setMade)}
        onCancel={onClose}
      >
        <Field label="Name">
          <Input required name="name" maxLength={MAX_NAME_LENGTH} />
        </Field>
      </Form>
    </Dialog>
  );
}

function KeyTable(props: { keys: ApiKey[]; onRevoke: (key: ApiKey) => void }): ReactNode {
  if (props.keys.length === 0) {
    return (
      <Empty icon={KeyRound} title="No keys yet">
        Make one for each script or pipeline, so that each can be revoked alone.
      </Empty>
    );
  }
  return (
    <Table
      label="API keys"
      columns={[['Name'], ['Key', 'w-28'], ['Made', 'w-48'], ['Last used', 'w-48'], ['', 'w-24']]}
    >
      {props.keys.map((key) => (
        <tr key={key.id} className={SETTINGS_ROW}>
          <th scope="row" className="font-medium">
            {key.name}
          </th>
          <td className="font-mono text-muted">…{key.ending}</td>
          <td>{formatWhen(key.createdAt)}</td>
          <td>{key.lastUsedAt ? formatWhen(key.lastUsedAt) : 'Never'}</td>
          <td className="text-right">
            <Button
              look="quiet"
              aria-label={`Revoke ${key.name}`}
              onClick={() => props.onRevoke(key)}
            >
              Revoke
            </Button>
          </td>
        </tr>
      ))}
    </Table>
  );
}

export function KeysPage(): ReactNode {
  const { data, error, refetch } = useQuery({ queryKey: ['keys'], queryFn: accountApi.keys });
  const [open, setOpen] = useState<'new' | ApiKey>();
  function close(): void {
    setOpen(undefined);
    void refetch();
  }
  return (
    <SettingsPage
      title="API keys"
      description={
        <>
          A key lets a script do what you can do. Send it as{' '}
          <code className="font-mono text-sm">Authorization: Bearer KEY</code>.
        </>
      }
      action={
        <Button look="primary" icon={Plus} onClick={() => setOpen('new')}>
          Make a key
        </Button>
      }
    >
      <Panel>
        {error ? (
          <Failed title="Your keys did not load" error={error} retry={refetch} />
        ) : data ? (
          <KeyTable keys={data.keys} onRevoke={setOpen} />
        ) : (
          <Loading>Loading your keys</Loading>
        )}
      </Panel>
      {open === 'new' && <NewKeyDialog onClose={close} />}
      {open && open !== 'new' && (
        <Dialog
          title={`Revoke “${open.name}”?`}
          description="Whatever uses it is refused from then on."
          onClose={close}
        >
          <Form
            isDangerous
            action="Revoke"
            onSubmit={() => accountApi.revokeKey(open.id).then(close)}
            onCancel={close}
          />
        </Dialog>
      )}
    </SettingsPage>
  );
}
