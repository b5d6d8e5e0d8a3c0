// How tests and benchmarks come by accounts: through the API, as anyone does.
export const PASSWORD = 'correct horse battery';
export const ADMINISTRATOR = { name: 'Admin', email: 'admin@example.org' };

async function post(url: string, path: string, body: object, cookie = '') {
  const options = { method: 'POST', headers: { cookie }, body: JSON.stringify(body) };
  const response = await fetch(`${url}/api/v1/${path}`, options);
  if (!response.ok) throw new Error(`POST ${path}: ${await response.text()}`);
  return { ...(await response.json()), cookie: cookieOf(response) };
}

/** The Cookie header that a browser would send after this answer. */
export function cookieOf({ headers }: Response): string {
  return headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; ');
}

export interface Account {
  id: string;
  name: string;
  email: string;
  role: string;
  cookie: string;
}

export const tokenIn = (text: string) => /\/join\/(\S+)/.exec(text)?.[1];

export function signIn(url: string, email: string, password = PASSWORD): Promise<Account> {
  return post(url, 'session', { email, password });
}

/** Uses the link in what a server printed or, if it has been started before, signs in. */
export function becomeAdministrator(url: string, printed: string): Promise<Account> {
  const token = tokenIn(printed);
  if (!token) return signIn(url, ADMINISTRATOR.email);
  return post(url, 'join', { token, ...ADMINISTRATOR, password: PASSWORD });
}

let made = 0;

/** Invites someone, who accepts. A name must be new to the server, and gives the email. */
export async function addAccount(
  url: string,
  inviter: Pick<Account, 'cookie'>,
  role: string,
  name = `${role}-${process.pid}-${++made}`,
): Promise<Account> {
  const email = `${name.toLowerCase().replaceAll(' ', '.')}@example.org`;
  const { path } = await post(url, 'invitations', { email, role }, inviter.cookie);
  return post(url, 'join', { token: tokenIn(path), name, password: PASSWORD });
}
