// The commands that run the server's processes.
import type { Command } from 'commander';
import { register as deployer } from './deployer';
import { register as serve } from './serve';
import { register as worker } from './worker';

export function register(program: Command): void {
  for (const add of [serve, worker, deployer]) add(program);
}
