import { passwordChange } from '@/lib/api/account-schemas';
import { allow, resource } from '@/lib/api/resource';
import { isSignedIn } from '@/lib/auth/permissions';
import { changePassword } from '@/lib/auth/sessions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(
    isSignedIn,
    {
      id: 'changePassword',
      summary: "Change the caller's password. A key cannot",
      body: passwordChange,
      answers: { 204: null },
    },
    ({ caller, body, headers }) => changePassword(caller, body, headers),
  ),
});
