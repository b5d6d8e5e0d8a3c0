export const ROLES = ['administrator', 'operator', 'viewer', 'tenant'] as const;
export type Role = (typeof ROLES)[number];

/** Who is asking, by a session or by an API key. */
export interface Caller {
  id: string;
  name: string;
  email: string;
  role: Role;
}

/** The ids that a path or a socket event names. */
export type Ids = Record<string, string>;

/** A permission. False is answered with 403; to answer otherwise, throw an ApiFailure. */
export type Rule = (caller: Caller, ids: Ids) => boolean | Promise<boolean>;

export interface Person extends Caller {
  createdAt: string;
}

export interface Invitation {
  id: string;
  email: string;
  role: Role;
  expiresAt: string;
}

/** A one-time link, which is shown only when it is made. The server has many names, so it is a path. */
export interface NewLink {
  path: string;
  expiresAt: string;
}

/** What a one-time link will do. */
export type LinkPurpose =
  | { kind: 'first' }
  | { kind: 'invitation'; email: string; role: Role }
  | { kind: 'reset'; email: string };

export interface ApiKey {
  id: string;
  name: string;
  /** Its last four characters. */
  ending: string;
  createdAt: string;
  /** To the minute. */
  lastUsedAt: string | null;
}

export interface NewApiKey extends ApiKey {
  key: string;
}

export const MIN_PASSWORD_LENGTH = 12;
export const MAX_PASSWORD_LENGTH = 128;
export const MAX_EMAIL_LENGTH = 254;
export const MAX_KEYS = 50;
