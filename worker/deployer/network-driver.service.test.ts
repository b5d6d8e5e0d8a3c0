import { describe, expect, it, vi } from 'vitest';
import { checkTopology } from '@/lib/api/check-topology';
import { actAs, audit, listAudit } from '@/lib/store/audit';
import { getCompilation } from '@/lib/store/compilations';
import { database } from '@/lib/store/database';
import { requestReturn, requestWithdrawal } from '@/lib/store/deployment-requests';
import { getDeployment, listDeployments } from '@/lib/store/deployments';
import { requestDriftWork, requestLinkState } from '@/lib/store/device-status';
import { pack } from '@/lib/store/documents';
import { deleteNetwork, editNetwork, getNetwork } from '@/lib/store/networks';
import { saveTopology } from '@/lib/store/revisions';
import { addTraffic } from '@/lib/store/traffic';
import { EMPTY_STATE, nodeStates } from '@/lib/update/version';
import { FLOOD, guaranteeing, POLICY, TOPOLOGY, WEB, WITH_DETOUR } from '../testing/networks';
import { DIAMOND, linkOf, through } from './testing/diamond';
import { liveNetwork, shareServices } from './testing/in-process';
import { runningVersion } from './testing/running';

vi.mock('@/lib/api/log', () => ({ log: { error() {}, warn() {} } }));

const services = shareServices();

const diamond = () => liveNetwork(services, DIAMOND, through('s2'));

async function withTraffic() {
  const network = await liveNetwork(services, checkTopology(TOPOLOGY), POLICY);
  await addTraffic(network.id, WEB);
  await addTraffic(network.id, FLOOD);
  await network.driver.reconcile();
  return network;
}

const withoutH2 = checkTopology({
  version: 1,
  nodes: TOPOLOGY.nodes.filter(({ name }) => name !== 'h2'),
  links: TOPOLOGY.links.filter(({ a }) => a !== 'h2'),
});

async function expectToHoldWhatIsLive(id, target) {
  const { topology, configs } = await runningVersion(id);
  const states = nodeStates(configs);
  for (const { name } of topology.nodes) {
    expect(await target.compareNode(name, states.get(name) ?? EMPTY_STATE), name).toEqual([]);
  }
}

/** Has `act` run in place of this node's nth call. It is given the call itself. */
function intercept(target, node, nth, act) {
  const { setNode } = Object.getPrototypeOf(target);
  let calls = 0;
  target.setNode.mockImplementation((name, state) => {
    const call = () => setNode.call(target, name, state);
    return name === node && ++calls === nth ? act(call) : call();
  });
}

describe('a deployment', () => {
  it('is applied in place, with the traffic running', async () => {
    const { id, live, made, deploy } = await withTraffic();
    expect((await deploy(guaranteeing(8))).live.id).not.toBe(live.id);
    expect(made).toHaveLength(1);
    expect(made[0].startTraffic).toHaveBeenCalledTimes(2);
    await expectToHoldWhatIsLive(id, made[0]);
  });

  it('sends nothing for a comment, a label or a position', async () => {
    const { id, made, deploy } = await diamond();
    const nodes = DIAMOND.nodes.map((node) => ({ ...node, x: 1, y: 2, label: 'moved' }));
    await saveTopology(id, { ...DIAMOND, nodes }, 1);
    const { live } = await deploy(`# A comment\n${through('s2')}`);
    expect(live).toMatchObject({ topologyRevision: 2, policyRevision: 2 });
    expect(made).toHaveLength(1);
    expect(made[0].setNode).not.toHaveBeenCalled();
  });

  it('gets a new target for a new topology, with the traffic that still has its hosts', async () => {
    const { id, made, deploy } = await withTraffic();
    await saveTopology(id, withoutH2, 1);
    expect(await deploy('[ all : true -> .* ]')).toMatchObject({
      live: { topologyRevision: 2 },
      traffic: [{ state: 'running' }, { state: 'failed', error: expect.stringContaining('"h2"') }],
    });
    expect(made[0].close).toHaveBeenCalledOnce();
    expect(made[1].startTraffic).toHaveBeenCalledOnce();
  });

  it('applies no stored configs that fail the check, and shows the packet', async () => {
    const { live, made, deploy } = await diamond();
    const withoutDelivery = (configs) => {
      const spoil = (rule) => (rule.counts?.as === 'delivered' ? { ...rule, actions: [] } : rule);
      const bridges = configs.bridges.map((one) => ({ ...one, rules: one.rules.map(spoil) }));
      return pack({ ...configs, bridges });
    };
    const network = await deploy(through('s3'), withoutDelivery);
    expect(network).toMatchObject({ live, deployment: { state: 'failed' } });
    expect(network.deployment.error).toMatch(
      /^the configs failed the check.*\nall: a packet is lost.*\nh\d sends eth.src = .*\nit goes h\d → s\d/,
    );
    expect(await deploy(undefined, (configs) => pack(configs).slice(0, 50))).toMatchObject({
      live,
      deployment: { state: 'failed', error: expect.stringContaining('could not be checked') },
    });
    expect(made[0].setNode).not.toHaveBeenCalled();
  });

  it.each([1, 2])('is undone when a device refuses its step %i', async (nth) => {
    const { id, live, made, deploy } = await diamond();
    intercept(made[0], 's1', nth, () => Promise.reject(new Error('table full')));
    const { deployment, ...rest } = await deploy(through('s3'));
    expect(rest).toMatchObject({ live, devices: { behind: [] } });
    const { state, error, devices } = await getDeployment(id, deployment.id);
    expect([state, error]).toEqual(['failed', 'undone, because s1 failed\ns1: table full']);
    expect(devices.filter(({ stage }) => stage !== 'old')).toEqual([]);
    expect(devices.filter(({ error }) => error)).toMatchObject([{ node: 's1' }]);
    await expectToHoldWhatIsLive(id, made[0]);
  });

  it('gets its simulator made again when that cannot be put back', async () => {
    const { id, live, made, deploy, until } = await withTraffic();
    made[0].setNode.mockRejectedValue(new Error('switch gone'));
    expect(await deploy(guaranteeing(8))).toMatchObject({ live, deployment: { state: 'failed' } });
    await until({ live, devices: { behind: [] } });
    expect(made[0].close).toHaveBeenCalledOnce();
    expect(made[1].startTraffic).toHaveBeenCalledTimes(2);
    await expectToHoldWhatIsLive(id, made[1]);
  });

  it('keeps the old target when a new one cannot be made', async () => {
    const { id, live, made, create, deploy } = await withTraffic();
    await saveTopology(id, withoutH2, 1);
    create.mockRejectedValueOnce(new Error('no room'));
    const failed = { state: 'failed', error: 'no room' };
    expect(await deploy('[ all : true -> .* ]')).toMatchObject({ live, deployment: failed });
    expect(made[0].close).not.toHaveBeenCalled();
  });

  it('replaces a target that has stopped answering', async () => {
    const { made, driver } = await withTraffic();
    made[0].readCounters.mockRejectedValue(new Error('gone'));
    for (let second = 0; second < 5; second++) await driver.sample();
    await driver.reconcile();
    expect(made[1].startTraffic).toHaveBeenCalledTimes(2);
  });

  it('is finished by a newer owner, and the older one records nothing more', async () => {
    const { id, made, driver, request, takeOver, until, actions } = await diamond();
    const next = await request(through('s3'));
    let heir;
    intercept(made[0], 's1', 2, async () => void (heir = await takeOver()));
    expect(await driver.reconcile()).toBe(false);
    expect((await getNetwork(id)).deployment).toMatchObject({ step: 'switching' });
    await until({ live: { id: next.id } }, heir);
    await expectToHoldWhatIsLive(id, made[1]);
    expect((await actions()).slice(-3)).toEqual([
      'target.rebuilt',
      'deployment.resumed',
      'deployment.live',
    ]);
  });

  it('runs after those asked for before it, and can be returned to', async () => {
    const { id, live, made, request, until } = await diamond();
    const asked = [await request(through('s3')), await request(through('s2 s3'))];
    asked.push(await actAs('ada@example.org', () => requestReturn(id, live.id)));
    await until({ live: { reason: 'return', policyRevision: 1, actor: 'ada@example.org' } });
    const done = (await listAudit(id)).entries.filter(({ action }) => action === 'deployment.live');
    const ids = [live, ...asked].map((one) => one.id).reverse();
    expect(done.map(({ deploymentId }) => deploymentId)).toEqual(ids);
    expect((await listDeployments(id)).deployments.map((one) => one.id)).toEqual(ids);
    await expectToHoldWhatIsLive(id, made[0]);
  });

  it('obeys a withdrawal that arrives in the middle of it', async () => {
    const { id, made, deploy } = await diamond();
    intercept(made[0], 's1', 2, (call) => requestWithdrawal(id).then(call));
    const withdrawn = { state: 'withdrawn', step: null };
    expect(await deploy(through('s3'))).toMatchObject({ live: null, deployment: withdrawn });
    expect(made[0].close).toHaveBeenCalledOnce();
    const where = { deployment: { networkId: id } };
    expect(await database().deploymentVersion.count({ where })).toBe(0);
  });

  it('has its target closed when the network is deleted', async () => {
    const { id, made, driver } = await withTraffic();
    await deleteNetwork(id);
    await driver.sample();
    expect(await driver.reconcile()).toBe(false);
    expect(made[0].close).toHaveBeenCalledOnce();
  });
});

describe('a failure', () => {
  it('cuts traffic off, and does not bypass its waypoint; the node is set when it is back', async () => {
    const { id, made, until, deploy } = await diamond();
    const links = [linkOf('s1', 's2'), linkOf('s2', 's4'), linkOf('s2', 's3')];
    for (const index of links) await requestLinkState(id, index, false);
    const { live } = await until({
      live: { reason: 'failure', actor: 'deployer', replan: { downLinks: links, cutOff: 2 } },
      devices: { downLinks: links, behind: [{ node: 's2' }] },
    });
    const { report } = await getCompilation(id, live.replan.compilationId);
    expect(report.failure.cutOff).toMatchObject([{ statement: 'all', count: 2 }]);
    expect((await getNetwork(id)).compilation.id).toBe(live.compilationId);

    const own = { reason: 'deploy', replan: { downLinks: links, cutOff: 0 } };
    expect((await deploy(through('s3'))).live).toMatchObject(own);
    for (const index of links) await requestLinkState(id, index, true);
    await until({ live: { reason: 'recovery' }, devices: { downLinks: [], behind: [] } });
    await expectToHoldWhatIsLive(id, made[0]);
  });

  it('moves a guarantee once, and gives back one that was lost', async () => {
    const network = await liveNetwork(services, checkTopology(WITH_DETOUR), guaranteeing(16));
    const { id, until, deploy, takeOver } = network;
    const [direct, detour] = [2, 4];
    await requestLinkState(id, direct, false);
    await until({ live: { replan: { downLinks: [direct], moved: 1, unguaranteed: 0 } } });
    await requestLinkState(id, direct, true);
    await until({ live: { reason: 'recovery', replan: { downLinks: [], moved: 0 } } });

    await deploy(guaranteeing(40));
    await requestLinkState(id, detour, false);
    const { live } = await until({ live: { replan: { unguaranteed: 1, cutOff: 0 } } });
    const heir = await takeOver();
    await until({ live: { id: live.id }, devices: { downLinks: [detour] } }, heir);
    await requestLinkState(id, detour, true);
    await until({ live: { reason: 'recovery', replan: { unguaranteed: 0 } } }, heir);
  });
});

it('reports drift, and repairs it on request or by itself', async () => {
  const { id, made, until, actions } = await diamond();
  const drifted = { drift: { nodes: [{ node: 's2', error: null }] }, driftRequest: null };
  const clean = { drift: { nodes: [] }, driftRequest: null };
  const repairs = [
    () => requestDriftWork(id, 'repair'),
    () => editNetwork(id, { autoRepair: true }),
  ];
  for (const repair of repairs) {
    await made[0].setNode('s2', EMPTY_STATE);
    await requestDriftWork(id, 'check');
    await until({ devices: drifted });
    await repair();
    await until({ devices: clean });
    await expectToHoldWhatIsLive(id, made[0]);
  }
  expect((await actions()).slice(2)).toEqual([
    ...['drift.found', 'repair.requested', 'drift.repaired'],
    ...['drift.found', 'repair.configured', 'drift.repaired'],
  ]);
});

it('pages the audit log, and keeps any text in it', async () => {
  const { id } = await diamond();
  for (let n = 0; n < 60; n++) await audit(database(), id, { action: 'test', text: `${n}\0` });
  const first = await listAudit(id);
  const second = await listAudit(id, { cursor: first.next });
  expect([first.entries.length, second.entries.length, second.next]).toEqual([50, 12, null]);
  expect([first, second].map(({ entries }) => entries[0].text)).toEqual(['59\ufffd', '9\ufffd']);
});
