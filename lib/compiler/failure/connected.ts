import { groupBy } from '@/lib/common/maps';
import type { Cap, ClassBlock } from '../plan';
import type { Routers } from '../router';

/** Divides blocks into the classes that have a path and those that have none. */
export function splitBlocks(
  blocks: readonly ClassBlock[],
  routers: Routers,
): { connected: ClassBlock[]; cutOff: ClassBlock[] } {
  const { hosts } = routers.network;
  const connected: ClassBlock[] = [];
  const cutOff: ClassBlock[] = [];
  for (const block of blocks) {
    const router = routers.of(block.constraint);
    const connects = (dst: number): boolean => router.connects(hosts[block.src], hosts[dst]);
    for (
      let firstDst = block.firstDst, lastDst;
      firstDst <= block.lastDst;
      firstDst = lastDst + 1
    ) {
      const hasPath = connects(firstDst);
      for (lastDst = firstDst; lastDst < block.lastDst && connects(lastDst + 1) === hasPath;)
        lastDst++;
      (hasPath ? connected : cutOff).push({ ...block, firstDst, lastDst });
    }
  }
  return { connected, cutOff };
}

/** The caps that still have a class among the blocks. What the others held goes to no one. */
export function capsWithin(caps: readonly Cap[], blocks: readonly ClassBlock[]): Cap[] {
  const bySender = groupBy(caps.length > 0 ? blocks : [], ({ src }) => src);
  return caps.filter(({ src, dst }) =>
    bySender
      .get(src)
      ?.some(({ firstDst, lastDst }) => dst === undefined || (firstDst <= dst && dst <= lastDst)),
  );
}
