/** The web process copies each request's URL here, since Next.js does not tell a page its own. */
export const PATH_HEADER = 'x-merlin-path';

const HERE = 'http://here.invalid';

/** The path on this site that a text names. Whatever could lead elsewhere gives the home page. */
export function returnPath(text: unknown): string {
  const url = typeof text === 'string' && text.startsWith('/') ? URL.parse(text, HERE) : null;
  if (url?.origin !== HERE || url.pathname.startsWith('//')) return '/';
  if (url.searchParams.has('_rsc')) url.searchParams.delete('_rsc');
  return url.pathname + url.search;
}

export function signInPath(from: unknown): string {
  const next = returnPath(from);
  return next === '/' ? '/sign-in' : `/sign-in?${new URLSearchParams({ next })}`;
}
