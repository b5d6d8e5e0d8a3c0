// The process behind one call of the library's `compile`. The caller ends it.
import { compileReport } from '@/cli/reports/compile';
import { startThread } from '@/worker/compile/runner';
import type { CompileRequest } from './compile-apart';

const thread = startThread();
process.once('message', async (request: CompileRequest) => {
  process.send?.(await compileReport(...request, { thread }));
});
// The caller has died, perhaps while this was loading.
process.once('disconnect', () => process.exit(1));
if (!process.connected) process.exit(1);
