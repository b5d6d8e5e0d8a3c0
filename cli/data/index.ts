// The commands that work on the server's database directly.
import type { Command } from 'commander';
import { register as resetPassword } from './reset-password';

export function register(program: Command): void {
  for (const add of [resetPassword]) add(program);
}
