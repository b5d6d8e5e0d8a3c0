import { isDeepStrictEqual } from 'node:util';
import { PROTOCOL_VERSION } from '@/lib/agent/protocol';
import { seal } from '@/lib/agent/wire';
import { log } from '@/lib/api/log';
import { EMPTY_STATE } from '@/lib/update/version';
import { dial } from '../../agent/connection';
import { RequestHandler } from '../../agent/requests';
import { StateFolder } from '../../agent/state-folder';
import { idealReport } from '../ideal-report';

// It would log each node that it sets.
log.level = 'fatal';

/**
 * The agent's own connection, checks and state folder, for all nodes of a topology. Its devices are
 * the entries of `held`, so it needs no root. While `isBroken`, they cannot be set.
 */
export async function startMemoryAgent(url, topology, stateDir, { token, held = new Map() } = {}) {
  const nodes = topology.nodes.map(({ name }) => name);
  const driverOf = (node) => ({
    async set(state) {
      if (agent.isBroken) throw new Error('the device does not answer');
      if (isDeepStrictEqual(state, EMPTY_STATE)) held.delete(node);
      else held.set(node, state);
    },
    async compare(state) {
      const isSame = isDeepStrictEqual(state, held.get(node) ?? EMPTY_STATE);
      return isSame ? [] : [{ part: 'rules', kind: 'changed', text: 'some rules' }];
    },
    countPackets: async () => 0,
    readCounters: () => Promise.reject(new Error('it has no counters')),
  });
  const folder = new StateFolder(stateDir, token);
  const requests = new RequestHandler(new Map(nodes.map((node) => [node, driverOf(node)])), folder);
  const hello = { version: PROTOCOL_VERSION, credential: folder.credential, token, nodes };
  const { socket, refused, close } = dial({ url: new URL(url) }, hello);
  const agent = { close, isBroken: false };
  socket.on('request', async (request, answer) => answer(seal(await requests.handle(request))));
  const report = seal(topology.nodes.map((node) => idealReport(node, topology.links)));
  await Promise.race([
    refused,
    new Promise((resolve) => socket.on('connect', () => socket.emit('report', report, resolve))),
  ]);
  folder.save();
  return agent;
}
