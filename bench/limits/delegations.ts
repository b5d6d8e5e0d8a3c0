import { basename } from 'node:path';
import { connect } from '@/lib/store/connection';
import { pack } from '@/lib/store/documents';
import { findEmbeddedPostgres } from '@/lib/store/embedded/server';
import { type Limit, line, padded, star, times } from './limit';
import { statement, statements } from './policies';
import { all, filled, requested } from './requests';
import type { CappedServer } from './server';

const CAPPED = `${statement('true')} max(x, 1Gbps)`;

/** Gives the path of a new delegation under a network, or under another delegation. */
async function delegate(server: CappedServer, parent: string, grant: object = {}) {
  const usual = { name: 't', ownerEmail: server.administrator.email, predicate: 'true', share: 1 };
  const { id } = await server.call('POST', `${parent}/delegations`, { ...usual, ...grant });
  return `delegations/${id}`;
}

/** Each request verifies and compiles the whole tree, so most of a large one is stored directly. */
async function storeSibling(server: CappedServer, path: string, name: string, grant: object) {
  const client = await connect(await findEmbeddedPostgres(server.dataDir));
  const copy = `INSERT INTO "Delegation" (id, "networkId", "ownerId", "changedIn", name, "grant")
    SELECT gen_random_uuid(), "networkId", "ownerId", "changedIn", $2, $3 FROM "Delegation" WHERE id = $1`;
  await client.query(copy, [basename(path), name, pack(grant)]).finally(() => client.end());
}

const granted = (make: (size: number) => object, topology = line(2), policy = CAPPED) =>
  requested(async (size, server) =>
    delegate(server, await server.createNetwork(topology, policy), make(size)),
  );

/** Cuts one tenant's packets by port. */
function refine(server: CappedServer, path: string, own: string, parts: number, length: number) {
  const cut = statements(parts, (at) => `${own} and udp.dst = ${at} -> .*`);
  const text = padded(`${cut} [ rest : ${own} -> .* ]`, length);
  return server.call('PUT', `${path}/refinement`, { text, baseRevision: 0 });
}

export const DELEGATION_LIMITS: Limit[] = [
  {
    what: 'Delegations in a network',
    most: 500,
    attempt: filled(async (server) => {
      const network = await server.createNetwork(line(2), CAPPED);
      let first: string;
      return async (at) => {
        const [name, grant] = [
          `t${at}`,
          { predicate: `udp.dst = ${at}`, locations: [], share: 0.001 },
        ];
        if (at > 0 && at < 498) return storeSibling(server, first, name, grant);
        first = await delegate(server, network, { name, ...grant });
      };
    }),
  },
  {
    what: 'Levels of delegation',
    most: 16,
    attempt: filled(async (server) => {
      let parent = await server.createNetwork(line(2), CAPPED);
      return async (at) => (parent = await delegate(server, parent, { name: `t${at}` }));
    }),
  },
  {
    what: 'Characters in the name of a delegation',
    most: 40,
    attempt: granted((size) => ({ name: 'n'.repeat(size) })),
  },
  {
    what: 'Characters in the predicate of a grant',
    most: 10_000,
    attempt: granted((size) => ({
      predicate: `udp.dst in {${times(size / 6.25, (at) => 10_000 + 2 * at)}}`.padEnd(size),
    })),
  },
  {
    what: 'Locations in a grant',
    most: 2000,
    attempt: granted(
      (size) => ({ locations: ['h1', 'h2', ...times(size - 2, (at) => `s${at + 1}`)] }),
      line(1998),
    ),
  },
  {
    what: "A tenant's pairs with rates or paths of their own",
    most: 10_000,
    attempt: requested(async (hosts, server) => {
      const policy = 'foreach (s, d) in cross(hosts, hosts): true -> .* at max(1Mbps)';
      await delegate(server, await server.createNetwork(star(hosts), policy));
    }),
    edge: [100, 101],
    far: 500,
  },
  {
    what: 'Characters in a refinement',
    most: 1_000_000,
    attempt: requested(async (size, server) => {
      const tenant = await delegate(server, await server.createNetwork(line(1), statement('true')));
      await refine(server, tenant, 'true', 10_000, size);
    }),
  },
  {
    what: "Characters in all of a network's refinements",
    most: 16_000_000,
    attempt: filled(async (server) => {
      const network = await server.createNetwork(line(1), statement('true'));
      const tenants: string[] = [];
      return async (at) => {
        const predicate = `udp.src = ${at}`;
        tenants[at] ??= await delegate(server, network, { name: `t${at}`, predicate });
        await refine(server, tenants[at], predicate, 200, 1_000_000);
      };
    }),
    edge: [16, 17],
  },
  {
    what: 'Changes of one user that wait in a network',
    most: 8,
    attempt: requested(async (size, server) => {
      const network = await server.createNetwork(line(1), statement('true'));
      const grant = (at: number) => ({ name: `t${at}`, predicate: `udp.dst = ${at}` });
      await all(times(size, (at) => delegate(server, network, grant(at))));
    }),
    says: '8 of your changes are waiting',
  },
  {
    what: 'Declared demands of a delegation, or of a network',
    most: 1000,
    attempt: requested(async (size, server) => {
      const policy = `${statement('ip.dst = 10.0.0.1')} max(x, 1Gbps)`;
      const network = await server.createNetwork(star(1001), policy);
      await server.call('PATCH', `${network}/stance`, { scheme: 'max-min' });
      const demands = times(size, (at) => ({ statement: 'x', src: `h${at + 2}`, bps: 1e6 }));
      await server.call('PUT', `${network}/demands`, { demands });
    }),
  },
];
