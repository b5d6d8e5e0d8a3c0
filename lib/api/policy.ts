export interface SavedPolicy {
  revision: number;
  /** Only if a compilation was asked for, and the text made a new revision. */
  compilationId?: string;
}

export interface PolicyRevision {
  revision: number;
  /** The email of whoever saved it. Null if that was not recorded. */
  author: string | null;
  createdAt: string;
  /** Whether it is running, or ever was. */
  deployed: boolean;
}
