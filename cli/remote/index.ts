// The commands that work through a server's API, with a key.
import type { Command } from 'commander';
import { register as deploy } from './deploy';
import { register as preview } from './preview';
import { register as push } from './push';
import { register as transfer } from './transfer';

export function register(program: Command): void {
  for (const add of [push, preview, deploy, transfer]) add(program);
}
