import { useEffect, useEffectEvent } from 'react';

export interface Command {
  /** An imperative, or a name to go to: "Format the policy". */
  title: string;
  group: string;
  /** Only shown. Whoever offers the command listens for them. `Mod` is Ctrl or ⌘. */
  keys?: string;
  run(): void;
}

const sources = new Set<() => Command[]>();

/** Offers commands in the palette while the caller is mounted. They are listed when it opens. */
export function useCommands(list: () => (Command | false | undefined)[]): void {
  const listNow = useEffectEvent(list);
  useEffect(() => {
    const source = (): Command[] => listNow().filter((command) => !!command);
    sources.add(source);
    return () => void sources.delete(source);
  }, []);
}

export function offeredCommands(): Command[] {
  return [...sources].flatMap((source) => source());
}
