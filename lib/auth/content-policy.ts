/** The web process puts each request's nonce here, for the one inline script that is not Next.js's. */
export const NONCE_HEADER = 'x-merlin-nonce';

/** A page runs only our scripts and reaches only this server, whatever text has got into it. */
export function contentPolicy(nonce: string, hotReload: boolean): string {
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'${hotReload ? " 'unsafe-eval'" : ''}`,
    // The editor, the charts and the map write their own styles.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}
