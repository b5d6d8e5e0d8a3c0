import { useEffect, useEffectEvent, useState } from 'react';
import type { Lines } from './editor/extensions';
import { select } from './use-selection';

type Placed = Lines & { name: string };

/** Selects the statement under the cursor, as it moves and as each compilation places the statements. */
export function useCursorSelection(
  statements: Placed[] | undefined,
  selected: Placed | undefined,
): (line: number | undefined) => void {
  const [cursor, setCursor] = useState<number>();
  const follow = useEffectEvent((at: number) => {
    const here = statements?.filter(({ line, endLine }) => line <= at && at <= endLine) ?? [];
    if (here.length === 0 || here.some((each) => each === selected)) return;
    select({ statement: here[0].name, src: undefined, dst: undefined });
  });
  useEffect(() => {
    if (cursor !== undefined) follow(cursor);
  }, [cursor, statements]);
  return setCursor;
}
