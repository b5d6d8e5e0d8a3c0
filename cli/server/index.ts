// The commands that run the server's processes, or look them over.
import type { Command } from 'commander';
import { register as alone } from './alone';
import { register as doctor } from './doctor';
import { register as serve } from './serve';

export function register(program: Command): void {
  for (const add of [serve, alone, doctor]) add(program);
}
