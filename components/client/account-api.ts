import type {
  ApiKey,
  Caller,
  Invitation,
  NewApiKey,
  NewLink,
  Person,
  Role,
} from '@/lib/api/accounts';
import { fetchAll } from './pages';
import { request, requestOnce } from './request';

export const CALLER_KEY = ['caller'];

export const accountApi = {
  caller: (): Promise<Caller> => request('GET', 'session'),
  signIn: (body: object): Promise<Caller> => requestOnce('POST', 'session', body),
  signOut: (): Promise<void> => requestOnce('DELETE', 'session'),
  join: (body: object): Promise<Caller> => requestOnce('POST', 'join', body),
  changePassword: (body: object): Promise<void> => request('PUT', 'password', body),

  people: (): Promise<Person[]> => fetchAll('people', 'people'),
  setRole: (id: string, role: Role): Promise<Person> => request('PATCH', `people/${id}`, { role }),
  remove: (id: string): Promise<void> => request('DELETE', `people/${id}`),
  reset: (id: string): Promise<NewLink> => request('POST', `people/${id}/reset`, {}),
  invitations: (): Promise<Invitation[]> => fetchAll('invitations', 'invitations'),
  invite: (body: object): Promise<Invitation & NewLink> => request('POST', 'invitations', body),
  cancelInvitation: (id: string): Promise<void> => request('DELETE', `invitations/${id}`),

  keys: (): Promise<{ keys: ApiKey[] }> => request('GET', 'keys'),
  makeKey: (body: object): Promise<NewApiKey> => request('POST', 'keys', body),
  revokeKey: (id: string): Promise<void> => request('DELETE', `keys/${id}`),
};
