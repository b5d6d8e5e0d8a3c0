// A wrong call throws. Input that is merely bad gives diagnostics, as it does on the command line.
import { z } from 'zod';
import { MAX_TIME_LIMIT_SECONDS, type PolicyInput, type TopologyInput } from '@/cli/reports/inputs';
import { DEFAULT_GAP, DEFAULT_TIME_LIMIT_SECONDS, OBJECTIVES } from '@/lib/compiler/options';
import { importTopology } from '@/lib/topology/import';

export const CONTENT = z.union([z.string(), z.instanceof(Uint8Array)], 'give a string or bytes');

export const IMPORT_OPTIONS = z.strictObject({
  addHosts: z.boolean().optional(),
  defaultCapacityBps: z.int().positive().optional(),
});

export const COMPILE_OPTIONS = z.strictObject({
  objective: z.enum(OBJECTIVES).default('shortest'),
  timeLimitSeconds: z
    .number()
    .positive()
    .max(MAX_TIME_LIMIT_SECONDS)
    .default(DEFAULT_TIME_LIMIT_SECONDS),
  gap: z.number().min(0).max(1, 'give a fraction from 0 to 1, such as 0.01').default(DEFAULT_GAP),
  // As without --check, `false` leaves it to the size of the configs.
  check: z
    .boolean()
    .transform((always) => always || undefined)
    .optional(),
  out: z.string().min(1, 'give the name of a folder').optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

const TOPOLOGY = z.looseObject(
  {},
  'give an object, such as the `topology` that importTopology returns',
);
const TOPOLOGY_OPTION = z.strictObject({ topology: TOPOLOGY.optional() });

export function argument<T>(name: string, schema: z.ZodType<T>, value: unknown): T {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const [{ path, message }] = error.issues;
  throw new TypeError(`${[name, ...path].join('.')}: ${message}`);
}

export function policyArgument(file: string, value: unknown): PolicyInput & { text: string } {
  return { file, text: argument(file, z.string(), value), diagnostics: [] };
}

/** The caller may have made or changed the object, so it is read as its file would be. */
export function topologyArgument(value: unknown): TopologyInput {
  const text = JSON.stringify(argument('topology', TOPOLOGY, value));
  const { topology, diagnostics } = importTopology(text);
  // Their places would be in a text that the caller never saw.
  const unplaced = diagnostics.map(({ severity, message }) => ({ severity, message }));
  return { file: 'topology', topology, diagnostics: unplaced };
}

export function topologyOption(options: unknown): TopologyInput | undefined {
  const { topology } = argument('options', TOPOLOGY_OPTION, options);
  return topology && topologyArgument(topology);
}
