import type { Command } from 'commander';
import { listOf } from '@/lib/common/words';
import { dataDirOption, defaultDataDir } from '../support/data-dir';

async function resetPassword(email: string, dataDir: string): Promise<void> {
  const { findEmbeddedPostgres } = await import('@/lib/store/embedded/server');
  process.env.DATABASE_URL ||= await findEmbeddedPostgres(dataDir);
  const { listPeople } = await import('@/lib/store/accounts');
  const { makeResetLink } = await import('@/lib/store/account-links');
  const people = await listPeople();
  const person = people.find((each) => each.email === email.trim().toLowerCase());
  if (!person) {
    const known = people.filter(({ role }) => role === 'administrator').map((each) => each.email);
    const wayOut =
      known.length > 0
        ? `the administrators are ${listOf(known, 20)}`
        : 'there are no accounts yet; open the link that the server printed when it started';
    throw new Error(`no account has the email ${email}\n${wayOut}`);
  }
  console.error('Open this path on the server within a day, to choose a new password:');
  console.log((await makeResetLink(person.id)).path);
}

export function register(program: Command): void {
  program
    .command('reset-password')
    .description('print a one-time link that sets the password of an account')
    .argument('<email>', 'of the account')
    .addOption(dataDirOption())
    .action((email: string, flags: { dataDir?: string }) =>
      resetPassword(email, flags.dataDir ?? defaultDataDir()),
    );
}
