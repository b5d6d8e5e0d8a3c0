import { formatCount } from '@/lib/common/words';
import type { Limit } from './limit';
import type { Product, Usage } from './product';

/** Guards against a hang, on a machine that may be busy. */
const DEADLINE_SECONDS = { under: 600, past: 600, over: 90 };

export interface Trial {
  limit: Limit;
  title: string;
  side: keyof typeof DEADLINE_SECONDS;
  size: number;
  isCheap: boolean;
}

export interface Outcome extends Usage {
  /** Undefined if the product did as the docs say. */
  fault?: string;
}

export function trialsOf(limit: Limit): Trial[] {
  const { what, by, most, edge, isCheap = false } = limit;
  const title = by ? `${what}, ${by}` : what;
  const trial = (side: Trial['side'], size: number, isCheap: boolean): Trial => ({
    limit,
    title,
    side,
    size,
    isCheap,
  });
  const under = edge?.[0] ?? most;
  return [
    trial('under', under, isCheap),
    ...(edge ? [trial('past', edge[1], false)] : []),
    trial('over', limit.far ?? 10 * under, isCheap),
  ];
}

async function faultOf({ limit, side, size }: Trial, product: Product) {
  const refusal = await limit.attempt(size, product);
  if (refusal === undefined) return side === 'under' ? undefined : 'it was taken';
  const says = limit.says ?? formatCount(limit.most);
  if (side === 'under') return `it was refused: ${refusal}`;
  return refusal.includes(says) ? undefined : `the refusal does not say "${says}": ${refusal}`;
}

export async function runTrial(trial: Trial, product: Product): Promise<Outcome> {
  product.begin(DEADLINE_SECONDS[trial.side]);
  const fault = await faultOf(trial, product).catch(String);
  return { ...product.usage(), fault: fault?.replaceAll('\n', ' ').slice(0, 500) };
}
