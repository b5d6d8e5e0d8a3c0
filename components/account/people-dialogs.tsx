import { useState, type ReactNode } from 'react';
import { MAX_EMAIL_LENGTH, ROLES, type NewLink, type Person, type Role } from '@/lib/api/accounts';
import { accountApi } from '@/components/client/account-api';
import { Dialog } from '@/components/ui/dialog';
import { Field, Input, Select } from '@/components/ui/fields';
import { Form } from './form';
import { ROLE_NAMES, ROLE_RIGHTS } from './roles';
import { SecretDialog } from './secret-dialog';
import { formatWhen } from './settings-page';

interface Closable {
  onClose: () => void;
}

export type PersonDialogProps = Closable & { person: Person };

function LinkDialog(props: Closable & { title: string; link: NewLink }): ReactNode {
  const { title, link, onClose } = props;
  const description = `Send them this link yourself. It works once, until ${formatWhen(link.expiresAt)}.`;
  const text = location.origin + link.path;
  return <SecretDialog kind="link" {...{ title, description, text, onClose }} />;
}

function RoleField({ first }: { first: Role }): ReactNode {
  const [role, setRole] = useState(first);
  return (
    <div className="grid gap-1">
      <Field label="Role">
        <Select name="role" value={role} onChange={(event) => setRole(event.target.value as Role)}>
          {ROLES.map((each) => (
            <option key={each} value={each}>
              {ROLE_NAMES[each]}
            </option>
          ))}
        </Select>
      </Field>
      <p className="text-sm text-muted">{ROLE_RIGHTS[role]}</p>
    </div>
  );
}

export function InviteDialog({ onClose }: Closable): ReactNode {
  const [made, setMade] = useState<NewLink & { email: string }>();
  if (made) return <LinkDialog title={`Invite ${made.email}`} link={made} onClose={onClose} />;
  return (
    <Dialog
      title="Invite someone"
      description="You get a link to pass on. Merlin sends no mail."
      onClose={onClose}
    >
      <Form
        action="Make the link"
        onSubmit={(fields) => accountApi.invite(fields).then(setMade)}
        onCancel={onClose}
      >
        <Field label="Email">
          <Input required name="email" type="email" maxLength={MAX_EMAIL_LENGTH} />
        </Field>
        <RoleField first="viewer" />
      </Form>
    </Dialog>
  );
}

export function RoleDialog({ person, onClose }: PersonDialogProps): ReactNode {
  return (
    <Dialog
      title={`Change the role of ${person.name}`}
      description="It applies at once, to their open pages and their keys too."
      onClose={onClose}
    >
      <Form
        action="Change it"
        onSubmit={({ role }) => accountApi.setRole(person.id, role as Role).then(onClose)}
        onCancel={onClose}
      >
        <RoleField first={person.role} />
      </Form>
    </Dialog>
  );
}

export function ResetDialog({ person, onClose }: PersonDialogProps): ReactNode {
  const [made, setMade] = useState<NewLink>();
  const title = `Reset the password of ${person.name}`;
  if (made) return <LinkDialog title={title} link={made} onClose={onClose} />;
  return (
    <Dialog
      title={title}
      description="You get a link to pass on. Their password works until they use it."
      onClose={onClose}
    >
      <Form
        action="Make the link"
        onSubmit={() => accountApi.reset(person.id).then(setMade)}
        onCancel={onClose}
      />
    </Dialog>
  );
}

export function RemoveDialog({ person, onClose }: PersonDialogProps): ReactNode {
  return (
    <Dialog
      title={`Remove ${person.name}?`}
      description="They are signed out at once, and their keys stop working. What was delegated to them stays in force, with no owner."
      onClose={onClose}
    >
      <Form
        isDangerous
        action="Remove"
        onSubmit={() => accountApi.remove(person.id).then(onClose)}
        onCancel={onClose}
      />
    </Dialog>
  );
}
