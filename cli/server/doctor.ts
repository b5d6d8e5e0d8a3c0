import type { Command } from 'commander';
import { dataDirOption, defaultDataDir } from '../support/data-dir';
import { EXIT } from '../support/exit';
import { formatTable, printJson, printText } from '../support/output';

export function register(program: Command): void {
  program
    .command('doctor')
    .description('check this machine, the settings and the database, and change nothing')
    .addOption(dataDirOption())
    .option('--json', 'print the checks as JSON')
    .action(async ({ dataDir = defaultDataDir(), json }: { dataDir?: string; json?: boolean }) => {
      const checks = await (await import('@/worker/doctor')).examine(dataDir);
      const ok = checks.every(({ status }) => status !== 'error');
      process.exitCode = ok ? EXIT.yes : EXIT.refused;
      if (json) return printJson({ ok, checks });
      const rows = checks.flatMap(({ name, status, message }) =>
        message.split('\n').map((line, at) => (at === 0 ? [status, name, line] : ['', '', line])),
      );
      printText(formatTable(rows));
    });
}
