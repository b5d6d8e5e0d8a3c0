/** Whether stored JSON says that it has a later format than this version of Merlin writes. */
export function isNewerFormat(stored: unknown, known: number): stored is { version: number } {
  const version = (stored as { version?: unknown } | null | undefined)?.version;
  return typeof version === 'number' && version > known;
}

export const needsNewerMerlin = (what: string, version: number): string =>
  `${what} has format ${version}, which needs a newer version of Merlin`;
