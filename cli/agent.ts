import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Placement } from '@/worker/agent';
import { UsageError } from './support/exit';
import { isPrivate, parseServer } from './support/server-address';

type Pairs = [node: string, name: string][];

interface Flags {
  server: URL;
  bridge?: Pairs;
  interface?: Pairs;
  netns?: Pairs;
  tokenFile?: string;
  stateDir: string;
  ca?: string;
  insecure?: boolean;
  replaceForeignQdisc?: boolean;
}

/** A node's name may hold an equals sign, and no other name can. */
function pairOption(flags: string, description: string, maxLength: number): Option {
  return new Option(flags, description).argParser((text, earlier: Pairs = []): Pairs => {
    const [, node, name] = /^(.+)=(\w[\w.-]*)$/s.exec(text) ?? [];
    if (!node || name.length > maxLength) {
      throw new InvalidArgumentError(
        `Give NODE=NAME, where NAME is up to ${maxLength} letters, digits, "-", "_" and ".".`,
      );
    }
    if (earlier.some(([other]) => other === node)) {
      throw new InvalidArgumentError('That node has one already.');
    }
    return [...earlier, [node, name]];
  });
}

function placementsOf(flags: Flags): Placement[] {
  const [bridges, interfaces, namespaces] = [flags.bridge, flags.interface, flags.netns].map(
    (pairs) => new Map(pairs),
  );
  const nodes = new Set([...bridges.keys(), ...interfaces.keys(), ...namespaces.keys()]);
  if (nodes.size === 0) throw new UsageError('give each node a --bridge or an --interface');
  const users = new Map<string, string>();
  return Array.from(nodes, (node) => {
    const [bridge, device, netns] = [bridges, interfaces, namespaces].map((map) => map.get(node));
    if (!bridge && !device) throw new UsageError(`give ${node} a --bridge or an --interface`);
    // A host's filters are in one table of its network namespace.
    const uses = [
      bridge && `the bridge ${bridge}`,
      device && `the network namespace ${netns ?? 'of this agent'}`,
    ];
    for (const thing of uses.filter((use) => use !== undefined)) {
      if (users.has(thing)) throw new UsageError(`${users.get(thing)} and ${node} share ${thing}`);
      users.set(thing, node);
    }
    return { node, bridge, interface: device, netns };
  });
}

function readFile(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${(error as NodeJS.ErrnoException).code}`);
  }
}

function readAuthority(path: string): string {
  const pem = readFile(path);
  try {
    new X509Certificate(pem);
  } catch {
    throw new UsageError(`${path} is not a certificate in PEM`);
  }
  return pem;
}

async function run(flags: Flags): Promise<void> {
  const token = (
    flags.tokenFile ? readFile(flags.tokenFile) : process.env.MERLIN_AGENT_TOKEN
  )?.trim();
  // The device tools have no use for it.
  delete process.env.MERLIN_AGENT_TOKEN;
  const { server: url, insecure, stateDir, replaceForeignQdisc = false } = flags;
  const server = { url, insecure, ca: flags.ca && readAuthority(flags.ca) };
  const placements = placementsOf(flags);
  if (!insecure && !isPrivate(url)) {
    throw new UsageError(
      `${url.host} is not on loopback, so it needs TLS\ngive an https:// address, or add --insecure on a network that you trust`,
    );
  }
  const { runAgent } = await import('@/worker/agent');
  await runAgent({ server, token: token || undefined, stateDir, placements, replaceForeignQdisc });
}

export function register(program: Command): void {
  program
    .command('agent')
    .description("let a server program this machine's bridges and interfaces")
    .requiredOption('--server <url>', "the dashboard's address", parseServer)
    .addOption(pairOption('--bridge <node=name>', "a node's Open vSwitch bridge", 15))
    .addOption(pairOption('--interface <node=name>', "a host's interface", 15))
    .addOption(pairOption('--netns <node=name>', 'the network namespace that a node is in', 255))
    .option('--token-file <file>', 'holds the token, if MERLIN_AGENT_TOKEN does not')
    .option('--state-dir <dir>', 'for the credential', '/var/lib/merlin-agent')
    .option('--ca <file>', "the authority that signed the server's certificate, in PEM")
    .addOption(new Option('--insecure', 'allow plain HTTP, and any certificate').conflicts('ca'))
    .option('--replace-foreign-qdisc', "replace a root qdisc that is not Merlin's")
    .action(run);
}
