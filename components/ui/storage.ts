function attempt<T>(work: () => T): T | null {
  try {
    return work();
  } catch {
    return null;
  }
}

/** `localStorage`, but where the browser forbids it or it is full, nothing is kept and nothing throws. */
export const storage = {
  getItem: (key: string): string | null => attempt(() => localStorage.getItem(key)),
  setItem: (key: string, value: string): void =>
    void attempt(() => localStorage.setItem(key, value)),
  removeItem: (key: string): void => void attempt(() => localStorage.removeItem(key)),
};
