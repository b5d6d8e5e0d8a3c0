import { io } from 'socket.io-client';
import { expect, onTestFinished } from 'vitest';
import { checkExchange } from './documented';
import { POLICY, TOPOLOGY } from './networks';
import { eventually } from './processes';

/** A client that sends these headers: a cookie, an API key, or for a stranger none. */
export function clientOf(url: string, headers = {}) {
  /** Resolves with a socket that lasts until the test ends, or rejects with the server's refusal. */
  function connect() {
    const options = { extraHeaders: headers, forceNew: true, reconnection: false };
    const socket = io(url, { transports: ['websocket'], ...options });
    onTestFinished(() => void socket.close());
    return new Promise((resolve, reject) => {
      socket.on('connect', () => resolve(socket)).on('connect_error', reject);
    });
  }

  /** Joins a room, and collects its events by name. */
  async function watch(joining, ...ids) {
    const socket = await connect();
    const events = { changed: [], progress: [], rollout: [], sample: [] };
    socket.onAny((name, event) => (events[name] ??= []).push(event));
    expect(await socket.emitWithAck(joining, ...ids)).toBeUndefined();
    return events;
  }

  async function request(method, path, body?) {
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const response = await fetch(`${url}/api/v1/${path}`, { method, headers, body: text });
    const isJson = response.headers.get('content-type')?.startsWith('application/json');
    const { status } = response;
    const answer = status === 204 || (await (isJson ? response.json() : response.text()));
    checkExchange(url, { method, path, sent: text, status, answer });
    return { status, body: answer };
  }

  async function call(method, path, body?) {
    const answer = await request(method, path, body);
    expect(answer.status, JSON.stringify(answer.body)).toBeLessThan(300);
    return answer.body;
  }

  /** A client for one network. */
  function network(id) {
    const path = `networks/${id}`;
    const get = (rest = '') => call('GET', path + rest);
    const until = (shape, rest = '') =>
      eventually(async () => {
        const found = await get(rest);
        expect(found).toMatchObject(shape);
        return found;
      });
    const startCompile = (options = {}) => call('POST', `${path}/compilations`, options);
    const compile = async (options = {}) =>
      until({ state: 'done' }, `/compilations/${(await startCompile(options)).id}`);
    return {
      id,
      path,
      get,
      until,
      startCompile,
      compile,
      async setPolicy(text) {
        const baseRevision = (await get()).policy.revision;
        await call('PUT', `${path}/policy`, { text, baseRevision });
      },
      async deploy(target = 'simulator') {
        const request = { compilationId: (await compile()).id, target };
        const { id } = await call('POST', `${path}/deployments`, request);
        return (await until({ live: { id } })).live;
      },
      send: (flow) => call('POST', `${path}/traffic`, flow),
      /** Waits for a new sample in which the statement is delivered at this rate, within 15 %. */
      delivers(name, bps) {
        const since = Date.now();
        return eventually(async () => {
          const sample = (await get(`/samples?since=${since}`)).samples.at(-1);
          const { deliveredBps } = sample.statements.find((entry) => entry.name === name);
          expect(deliveredBps).not.toBeNull();
          expect(Math.abs(deliveredBps - bps)).toBeLessThanOrEqual(bps * 0.15);
          return sample;
        });
      },
      /** Collects the events of this network until the test ends. */
      watch: () => watch('watch', id),
    };
  }

  return {
    headers,
    request,
    call,
    connect,
    watch,
    network,
    async createNetwork({ topology = TOPOLOGY, policy = POLICY } = {}) {
      return network((await call('POST', 'networks', { name: 'test', topology, policy })).id);
    },
  };
}
