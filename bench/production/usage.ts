import { readFileSync } from 'node:fs';
import { sum } from '@/lib/common/sum';
import { childrenOf } from '@/worker/testing/processes';

/** Linux's USER_HZ. */
const TICKS_PER_SECOND = 100;

/** It has nothing for a process that has ended, whose time has then gone to its parent. */
function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

const familyOf = (pid: number): number[] => [pid, ...childrenOf(pid).map((child) => child.pid)];

/** The processor time of a process and of its children, living or ended. */
export function cpuSeconds(pid: number): number {
  const ticks = familyOf(pid).flatMap((member) => {
    const stat = read(member, 'stat');
    return stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .slice(11, 15)
      .map(Number);
  });
  return sum(ticks) / TICKS_PER_SECOND;
}

/** A page that they share counts once. */
export function memoryMiB(pid: number): number {
  const sizes = familyOf(pid).map((member) => /^Pss: +(\d+)/m.exec(read(member, 'smaps_rollup')));
  return sum(sizes.map((found) => Number(found?.[1] ?? 0))) / 1024;
}
