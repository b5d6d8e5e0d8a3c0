// What a server says of all that it stores. Another server on the same data must say the same.
import { expect } from 'vitest';

/** Lists that a running server adds to. */
const GROWING = /\/(audit|marks|samples|allocations)\b/;

/** What a running deployer or agent changes, and what a test moves to keep it from expiring. */
function withoutPassing(path, body) {
  const without = (value, ...keys) => keys.forEach((key) => delete value[key]);
  if (/^networks\/[^/]+$/.test(path)) {
    without(body.devices, 'drift', 'behind');
    for (const flow of body.traffic) without(flow, 'state');
  }
  if (path.endsWith('/agents')) for (const one of body.agents) without(one, 'state', 'lastSeenAt');
  if (path === 'keys') for (const key of body.keys) without(key, 'lastUsedAt');
  if (path.endsWith('/audit')) body.entries = body.entries.slice(0, 20);
  if (path.includes('/allocations')) body.samples = body.samples.slice(-3);
  return body;
}

/** By path, for an administrator. */
export async function readAnswers(client) {
  const answers = {};
  async function get(path) {
    const body = await client.call('GET', path);
    // An answer with no content.
    if (body === true) return undefined;
    return (answers[path] = withoutPassing(path, body));
  }
  await Promise.all(['people', 'keys'].map(get));
  for (const { id } of (await get('networks')).networks) {
    const at = `networks/${id}`;
    const { topology, policy, compilation, live } = await get(at);
    const { deployments } = await get(`${at}/deployments`);
    const { delegations } = await get(`${at}/delegations`);
    const revisions = (kind, { revision }) =>
      Array.from({ length: revision }, (_, index) => `${at}/${kind}?revision=${index + 1}`);
    const planned = new Set(
      deployments.flatMap(({ compilationId, replan }) => [
        compilationId,
        replan?.compilationId ?? compilationId,
      ]),
    );
    const paths = [
      ...['policy/revisions', 'audit', 'marks', 'alerts', 'agents'].map((end) => `${at}/${end}`),
      `${at}/${live ? 'allocations' : 'samples'}?since=0`,
      ...revisions('policy', policy),
      ...revisions('topology', topology),
      ...deployments.map(({ id }) => `${at}/deployments/${id}`),
      ...delegations.map(({ id }) => `delegations/${id}`),
      `${at}/compilations/${compilation.id}`,
      ...[...planned].flatMap((id) =>
        ['', '/what-if', '/comparison', '/usage?link=0'].map(
          (end) => `${at}/compilations/${id}${end}`,
        ),
      ),
    ];
    await Promise.all(paths.map(get));
  }
  return answers;
}

/** A later version may add fields. */
export async function expectAnswers(client, answers) {
  for (const [path, recorded] of Object.entries(answers)) {
    const body = await client.call('GET', path);
    for (const [key, value] of Object.entries(recorded)) {
      if (!GROWING.test(path) || !Array.isArray(value)) continue;
      const wanted = new Set(value.map(identityOf));
      body[key] = body[key].filter((entry) => wanted.has(identityOf(entry)));
    }
    const cursor = GROWING.test(path) && 'next' in recorded && { next: body.next };
    expect(body, path).toMatchObject({ ...recorded, ...cursor });
  }
}

const identityOf = ({ id, at }) => id ?? at;
