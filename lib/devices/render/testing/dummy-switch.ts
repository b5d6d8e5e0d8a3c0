// Real Open vSwitch on its dummy datapath, loaded with the unedited files of `compile --out`.
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { Sandbox } from '@/lib/lab/sandbox';
import { OVS_VARIABLES } from '@/lib/lab/switches';
import { uniqueName } from '@/lib/lab/testing/harness';
import { outputFiles } from '@/lib/pipeline/output-files';

const LOAD = `while [ $# -gt 0 ]; do
  case $1 in
    meters) while read -r line; do ovs-ofctl -O OpenFlow13 add-meter "$2" "$line"; done < "$3" ;;
    flows) ovs-ofctl -O OpenFlow13 add-flows "$2" "$3" ;;
    queues.sh) sh "$3" "$2" ;;
  esac
  shift 3
done`;

/** What `ovs-appctl` does, without a process for each call. One call at a time. */
async function openControl(folder) {
  const name = readdirSync(folder).find((file) => /^ovs-vswitchd\..*ctl$/.test(file));
  const socket = connect(join(folder, name)).setEncoding('utf8');
  await once(socket, 'connect');
  async function call(method, ...params) {
    socket.write(JSON.stringify({ id: 0, method, params }));
    let text = '';
    while (!text.endsWith('}')) text += (await once(socket, 'data'))[0];
    const { result, error } = JSON.parse(text);
    if (error) throw new Error(`${method} ${params.join(' ')}: ${error}`);
    return result;
  }
  return { call, socket };
}

/** The bridge of node N is `brN`, and its port P is `brN-P`, which has no wire. */
export const bridgeName = ({ nodes }, node) => `br${nodes.findIndex(({ name }) => name === node)}`;

export async function startSwitch() {
  const sandbox = await Sandbox.create(uniqueName());
  const run = (...argv) => sandbox.run(['env', ...OVS_VARIABLES, ...argv]);
  const daemon = ['--detach', '--pidfile', '-vsyslog:off'];
  await run('ovsdb-tool', 'create', '/run/openvswitch/conf.db');
  await run('ovsdb-server', '--remote=punix:/run/openvswitch/db.sock', ...daemon);
  await run('ovs-vsctl', '--no-wait', 'init');
  await run('ovs-vswitchd', '--enable-dummy', '--disable-system', ...daemon);
  const { call, socket } = await openControl(join(sandbox.directory, 'openvswitch'));
  const vsctl = (commands) => run('ovs-vsctl', ...commands.flatMap((one) => ['--', ...one]));
  const ofctl = (...argv) => run('ovs-ofctl', '-O', 'OpenFlow13', '--no-names', ...argv);
  let built = [];

  /** Replaces all bridges with empty ones. */
  async function build(topology, { bridges, functions }) {
    if (built.length > 0) await vsctl(built.map((name) => ['del-br', name]));
    built = bridges.map(({ node }) => bridgeName(topology, node));
    const ends = [
      ...topology.links.flatMap(({ a, aPort, b, bPort }) => [
        [a, aPort],
        [b, bPort],
      ]),
      ...functions.flatMap(({ node, port, returnPort }) => [
        [node, port],
        [node, returnPort],
      ]),
    ];
    await vsctl(
      bridges.flatMap(({ node }) => {
        const bridge = bridgeName(topology, node);
        const ports = new Set(ends.filter(([owner]) => owner === node).map(([, port]) => port));
        return [
          ['add-br', bridge],
          ['set', 'Bridge', bridge, 'datapath_type=dummy', 'fail_mode=secure'],
          ...[...ports].flatMap((port) => [
            ['add-port', bridge, `${bridge}-${port}`],
            ['set', 'Interface', `${bridge}-${port}`, 'type=dummy', `ofport_request=${port}`],
          ]),
        ];
      }),
    );
  }

  /** Follows the manual, and gives the files that it loaded. */
  async function load(topology, { plan, configs }) {
    const files = [...outputFiles(topology, plan, configs)].flatMap(({ path, text }) => {
      const [, stem, index, kind] =
        /\/([^~]+)(?:~(\d+))?\.(meters|flows|queues\.sh)$/.exec(path) ?? [];
      if (!kind) return [];
      mkdirSync(dirname(join(sandbox.directory, path)), { recursive: true });
      writeFileSync(join(sandbox.directory, path), text);
      const bridge = index ? `br${index}` : bridgeName(topology, stem);
      return [{ bridge, kind, path: `/run/${path}`, lines: text.split('\n').filter(Boolean) }];
    });
    const ordered = files.toSorted(
      (a, b) => Number(b.kind === 'meters') - Number(a.kind === 'meters'),
    );
    await run(
      'sh',
      '-ec',
      LOAD,
      'sh',
      ...ordered.flatMap(({ kind, bridge, path }) => [kind, bridge, path]),
    );
    return files;
  }

  /** Each port's queues, as `{ 'brN-P': { id: guarantee } }`, and how many rows hold them. */
  async function readQueues() {
    const list = async (table, column, other) =>
      JSON.parse(
        await run('ovs-vsctl', '--format=json', `--columns=${column},${other}`, 'list', table),
      ).data;
    const byId = (rows) => new Map(rows.map(([[, id], [, pairs]]) => [id, pairs]));
    const qos = byId(await list('QoS', '_uuid', 'queues'));
    const queues = byId(await list('Queue', '_uuid', 'other_config'));
    const guarantee = (id) => Number(new Map(queues.get(id)).get('min-rate') ?? 0);
    const ports = (await list('Port', 'name', 'qos'))
      .filter(([, [type]]) => type === 'uuid')
      .map(([name, [, id]]) => [
        name,
        Object.fromEntries(qos.get(id).map(([number, [, queue]]) => [number, guarantee(queue)])),
      ]);
    return { ports: Object.fromEntries(ports), rows: qos.size + queues.size };
  }

  async function stop() {
    socket.destroy();
    await sandbox.remove();
  }

  return { sandbox, run, call, ofctl, build, load, readQueues, stop };
}

/** What `readQueues` should find. */
export const queuesOf = (topology, { bridges }) =>
  Object.fromEntries(
    bridges.flatMap(({ node, ports }) =>
      ports.map(({ port, capacityBps, queues }) => [
        `${bridgeName(topology, node)}-${port}`,
        {
          0: Math.ceil(capacityBps / 200),
          ...Object.fromEntries(queues.map(({ id, minBps }) => [id, minBps])),
        },
      ]),
    ),
  );
