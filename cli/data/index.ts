// The commands that work on the server's database directly.
import type { Command } from 'commander';
import { register as backup } from './backup';
import { register as resetPassword } from './reset-password';
import { register as restore } from './restore';

export function register(program: Command): void {
  for (const add of [backup, restore, resetPassword]) add(program);
}
