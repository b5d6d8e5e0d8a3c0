export const PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 200;

export interface PageRequest {
  /** The `next` of the page before. */
  cursor?: string;
  limit?: number;
}

/** A list under its own name, and the cursor of the page after it. */
export type Page<Name extends string, Item> = Record<Name, Item[]> & { next: string | null };
