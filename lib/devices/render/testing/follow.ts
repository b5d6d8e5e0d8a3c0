// One packet's way through real Open vSwitch, and the tracer's account of it in the same form.
import { runFunction } from '@/lib/deploy/simulator/function';
import { LOCAL_PORT } from '@/lib/devices/config';
import { counterOfCookie } from '../openflow';
import { bridgeName } from './dummy-switch';
import { applyActions, frameOf } from './frames';

const MAX_HOPS = 100;

function readTrace(text, inPort) {
  const actions = /^Datapath actions: (.*)/m.exec(text)[1];
  const outputs = [...text.matchAll(/^ +(?:output:(\d+)|(LOCAL|IN_PORT))$/gm)];
  if (outputs.length > 1) throw new Error(`the packet was copied:\n${text}`);
  const [, number, name] = /(^|,)\d+$/.test(actions) ? outputs[0] : [];
  const rules = [...text.matchAll(/^ ?(\d+)\. .*priority (\d+), cookie (\w+)$/gm)].map(
    ([, table, priority, cookie]) => ({
      table: Number(table),
      priority: Number(priority),
      counts: counterOfCookie(BigInt(cookie)),
    }),
  );
  return {
    actions,
    rules,
    meters: [...text.matchAll(/^ +meter:(\d+)$/gm)].map(([, id]) => Number(id)),
    queue: Number(/skb_priority\((\w+)/.exec(actions)?.[1] ?? 0),
    port: number ? Number(number) : { LOCAL: LOCAL_PORT, IN_PORT: inPort }[name],
  };
}

/**
 * Each bridge parses the frame anew, as over a wire. Functions are no part of Open vSwitch, so the
 * simulator's stand in. `packet` is as it leaves the sender's filters.
 */
export async function follow({ call }, topology, { bridges, functions }, sender, packet) {
  const across = (node, port?) =>
    topology.links
      .flatMap(({ a, aPort, b, bPort }, link) => [
        { link, from: a, out: aPort, node: b, port: bPort },
        { link, from: b, out: bPort, node: a, port: aPort },
      ])
      .find(({ from, out }) => from === node && (port ?? out) === out);
  const isBridge = (name) => bridges.some(({ node }) => node === name);
  const hops = [];
  let at = isBridge(sender) ? { node: sender, port: LOCAL_PORT } : across(sender);
  while (isBridge(at.node)) {
    const { node } = at;
    const text = await call(
      'ofproto/trace',
      bridgeName(topology, node),
      `in_port=${at.port === LOCAL_PORT ? 'LOCAL' : at.port}`,
      frameOf(packet),
    );
    const { actions, rules, meters, queue, port } = readTrace(text, at.port);
    const applied = functions.find((one) => one.node === node && one.port === port);
    const next = port && across(node, port);
    if (
      hops.push({
        node,
        rules,
        meters,
        function: applied?.name,
        out: next && { link: next.link, queue },
      }) > MAX_HOPS
    )
      throw new Error('the packet loops');
    if (port === undefined) return { hops };
    packet = applyActions(packet, actions);
    if (port === LOCAL_PORT) break;
    if (applied) packet = runFunction(applied, packet);
    if (typeof packet === 'string') return { hops };
    at = applied ? { node, port: applied.returnPort } : next;
  }
  return { hops, delivered: { at: at.node, packet } };
}

export function accountOf({ outcome, at, packet, hops }, { bridges }) {
  return {
    hops: hops
      .filter((hop) => bridges.some(({ node }) => node === hop.node))
      .map(({ node, rules, function: applied, out }) => ({
        node,
        rules: rules.map(({ table, priority, counts }) => ({ table, priority, counts })),
        meters: rules.flatMap(({ meter }) => meter ?? []),
        function: applied?.name,
        out: out && { link: out.link, queue: out.queue },
      })),
    delivered: outcome === 'delivered' ? { at, packet } : undefined,
  };
}
