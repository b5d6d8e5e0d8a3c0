'use client';

import { useMutation } from '@tanstack/react-query';
import { KeyRound, Lock, LogOut, Split, Users } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { DropdownMenu as Menu } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { mayChangeNetworks, mayManagePeople } from '@/lib/auth/permissions';
import { accountApi } from '@/components/client/account-api';
import { hasStatus } from '@/components/client/request';
import { setSessionState, useSessionState } from '@/components/client/session';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { MenuItem } from '@/components/ui/menu';
import { Notice } from '@/components/ui/states';
import { useCaller } from './caller';
import { PasswordDialog } from './password-dialog';
import { ROLE_NAMES } from './roles';

async function signOut(): Promise<void> {
  await accountApi
    .signOut()
    .catch((error) => (hasStatus(error, 401) ? undefined : Promise.reject(error)));
  // Unsaved drafts are kept there, and are not for whoever signs in next.
  sessionStorage.clear();
  location.assign('/sign-in');
}

export function AccountMenu(): ReactNode {
  const caller = useCaller();
  const router = useRouter();
  const state = useSessionState();
  const leave = useMutation({ mutationFn: signOut });
  const [isChanging, setChanging] = useState(false);
  if (!caller) return null;
  if (state === 'ended') {
    return (
      <Button look="primary" onClick={() => setSessionState('asking')}>
        Sign in again
      </Button>
    );
  }
  return (
    <>
      <Menu.Root modal={false}>
        <Menu.Trigger
          aria-label="Account"
          title={caller.name}
          className="size-7 shrink-0 rounded-full bg-accent-wash text-sm font-semibold text-accent uppercase"
        >
          {[...caller.name][0]}
        </Menu.Trigger>
        <Menu.Portal>
          <Menu.Content
            align="end"
            sideOffset={6}
            className="z-30 w-64 overflow-hidden rounded-lg border bg-panel pb-1 shadow-xl outline-none"
          >
            <Menu.Label className="mb-1 border-b px-3 py-2">
              <p className="flex items-center justify-between gap-2">
                <span className="truncate font-medium">{caller.name}</span>
                <Badge>{ROLE_NAMES[caller.role]}</Badge>
              </p>
              <p className="truncate text-sm text-muted">{caller.email}</p>
            </Menu.Label>
            {mayChangeNetworks(caller) && (
              <MenuItem icon={Split} onSelect={() => router.push('/delegations')}>
                Your delegations
              </MenuItem>
            )}
            {mayManagePeople(caller) && (
              <MenuItem icon={Users} onSelect={() => router.push('/people')}>
                People
              </MenuItem>
            )}
            <MenuItem icon={KeyRound} onSelect={() => router.push('/keys')}>
              API keys
            </MenuItem>
            <MenuItem icon={Lock} onSelect={() => setChanging(true)}>
              Change password
            </MenuItem>
            <Menu.Separator className="my-1 border-t" />
            <MenuItem
              icon={LogOut}
              onSelect={(event) => {
                // The menu stays open, to say so if this fails.
                event.preventDefault();
                leave.mutate();
              }}
            >
              Sign out
            </MenuItem>
            {leave.error && <Notice severity="error">{leave.error.message}</Notice>}
          </Menu.Content>
        </Menu.Portal>
      </Menu.Root>
      {isChanging && <PasswordDialog email={caller.email} onClose={() => setChanging(false)} />}
    </>
  );
}
