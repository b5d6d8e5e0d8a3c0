import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { isNewerFormat, needsNewerMerlin } from '@/lib/common/format-version';
import { Network } from '@/lib/compiler/network';
import type { DeployedPlan } from '@/lib/compiler/options';
import { importTopology } from '@/lib/topology/import';
import type { Topology } from '@/lib/topology/model';

const index = z.int().min(0);
const pathSchema = z.object({
  src: index,
  dst: index,
  minBps: z.number().positive(),
  constraint: index,
  steps: z.array(z.int()),
});
const planSchema = z.object({
  version: z.literal(1),
  constraints: z.array(z.object({ automaton: z.object({ functions: z.array(z.string()) }) })),
  statements: z.array(z.object({ name: z.string(), paths: z.array(pathSchema) })),
});

class Fault extends Error {}

/** Reads what an earlier `compile --out` wrote, or says why it cannot be used. */
export function readKeptFolder(folder: string): DeployedPlan | { fault: string } {
  try {
    const topology = parseTopology(read(folder, 'topology.json'));
    const plan = parsePlan(read(folder, 'plan.json'));
    checkPaths(plan, new Network(topology));
    return { topology, plan };
  } catch (error) {
    if (error instanceof Fault) return { fault: error.message };
    throw error;
  }
}

function read(folder: string, name: string): string {
  const path = join(folder, name);
  try {
    // A pipe or a device might never end.
    if (statSync(path).isFile()) return readFileSync(path, 'utf8');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const isMissing = code === 'ENOENT' || code === 'ENOTDIR';
    throw new Fault(isMissing ? `there is no ${name}` : `${name} cannot be read: ${message}`);
  }
  throw new Fault(`${name} is not a file`);
}

function parseTopology(text: string): Topology {
  const { topology, diagnostics } = importTopology(text);
  if (topology) return topology;
  const { message } = diagnostics.find(({ severity }) => severity === 'error')!;
  throw new Fault(`topology.json: ${message.split('\n')[0]}`);
}

function parsePlan(text: string): DeployedPlan['plan'] {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Fault('plan.json is not valid JSON');
  }
  if (isNewerFormat(value, planSchema.shape.version.value)) {
    throw new Fault(needsNewerMerlin('plan.json', value.version));
  }
  const { data, error } = planSchema.safeParse(value);
  if (data) return data;
  const [{ path, message }] = error.issues;
  const cause = message.replace(/^Invalid input: /, '');
  throw new Fault(`plan.json: ${z.core.toDotPath(path) || 'the plan'}: ${cause}`);
}

function checkPaths(plan: DeployedPlan['plan'], network: Network): void {
  plan.statements.forEach(({ paths }, statement) =>
    paths.forEach((path, place) => {
      const fault = faultOf(path, plan, network);
      if (fault) throw new Fault(`plan.json: statements[${statement}].paths[${place}] ${fault}`);
    }),
  );
}

function faultOf(
  { src, dst, constraint, steps }: DeployedPlan['plan']['statements'][number]['paths'][number],
  { constraints }: DeployedPlan['plan'],
  network: Network,
): string | undefined {
  if (Math.max(src, dst) >= network.hosts.length) return 'names a host that topology.json lacks';
  if (constraint >= constraints.length) return 'names a constraint that the plan lacks';
  const { functions } = constraints[constraint].automaton;
  const broken = 'does not lead from its source to its destination in topology.json';
  let node = network.hosts[src];
  for (const step of steps) {
    if (step < -functions.length) return 'applies a function that the plan lacks';
    if (step >= network.arcCount) return 'crosses a link that topology.json lacks';
    if (step < 0) continue;
    if (network.tail(step) !== node) return broken;
    node = network.head[step];
  }
  return node === network.hosts[dst] ? undefined : broken;
}
