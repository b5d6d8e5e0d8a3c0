// `npm run bench [-- NAME… --write]`: prints each table, and with --write puts it in docs/performance.md.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchReplication } from './applications/replication';
import { benchShuffle } from './applications/shuffle';
import { benchCheck } from './check';
import { benchChecker, benchZooChecked } from './checker';
import { benchEditor } from './editor';
import { benchFailures } from './failures';
import { benchDeploy } from './deploy';
import { benchWorkbench } from './workbench';
import { benchOneMore, benchZoo } from './in-process';
import { benchLive, benchLiveMemory } from './live';
import { benchMap } from './map';
import { formatTable, type Table } from './measure';
import { benchNegotiators } from './negotiators';
import { benchDevices } from './production/devices';
import { benchLoad } from './production/load';
import { benchStart } from './production/start';
import {
  benchBalancedTrees,
  benchFatTreeBaseline,
  benchFatTrees,
  benchGrowth,
  benchRepetita,
} from './provision';
import { benchStanford } from './stanford';
import { benchVerify } from './verify';

const PAGE = join(import.meta.dirname, '../docs/performance.md');

const BENCHMARKS: Record<string, () => Table | Promise<Table>> = {
  check: benchCheck,
  verify: benchVerify,
  stanford: benchStanford,
  checker: benchChecker,
  zoo: benchZoo,
  'zoo-checked': benchZooChecked,
  'one-more': benchOneMore,
  'fat-trees': benchFatTrees,
  'fat-trees-mip': benchFatTreeBaseline,
  repetita: benchRepetita,
  'balanced-trees': benchBalancedTrees,
  failures: benchFailures,
  growth: benchGrowth,
  deploy: benchDeploy,
  negotiators: benchNegotiators,
  shuffle: benchShuffle,
  replication: benchReplication,
  start: benchStart,
  load: benchLoad,
  devices: benchDevices,
  map: benchMap,
  editor: benchEditor,
  workbench: benchWorkbench,
  live: benchLive,
  'live-memory': benchLiveMemory,
};

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' } },
});
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
if (!names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

if (names.length > 1) {
  // Each gets a process of its own, so that none inherits another's heap.
  const flags = values.write ? ['--write'] : [];
  const failed = names.filter(
    (name) =>
      spawnSync(process.execPath, [process.argv[1], name, ...flags], { stdio: 'inherit' })
        .status !== 0,
  );
  process.exit(failed.length > 0 ? 1 : 0);
}

const [name] = names;
const table = await BENCHMARKS[name]();
console.log(`\n## ${name}\n\n${formatTable(table)}`);
if (values.write && !('skipped' in table)) {
  const section = new RegExp(`(<!-- bench ${name} -->\n\n)(?:(?:\\|.*\n)+\n)?`);
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(
      section,
      (_, marker) => `${marker}${formatTable(table)}\n\n`,
    ),
  );
}
process.exit(0);
