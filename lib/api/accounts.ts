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
