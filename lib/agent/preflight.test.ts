import { describe, expect, it } from 'vitest';
import { downPortsOf } from './down-ports';
import { findMismatches } from './preflight';

const topology = {
  nodes: [
    { name: 'h1', kind: 'host', ip: '10.0.0.1', mac: '02:00:00:00:00:01' },
    { name: 'h2', kind: 'host', ip: '10.0.0.2', mac: '02:00:00:00:00:02' },
    { name: 's1', kind: 'switch' },
  ],
  links: [
    { a: 'h1', aPort: 1, b: 's1', bPort: 1 },
    { a: 'h2', aPort: 1, b: 's1', bPort: 2 },
  ],
};

/** A network in which all is well, until `change` is made. */
function findAfter(change) {
  const abilities = () => ({ meters: true, tc: true, nft: true, stringMatch: true });
  const ports = [1, 2].map((port) => ({ port, name: `eth${port}` }));
  const protocols = ['OpenFlow13'];
  const bridge = { name: 'br0', honoursQueues: true, failMode: 'secure', protocols, ports };
  bridge.foreignQueuePorts = [];
  const device = { name: 'eth0', mac: '02:00:00:00:00:01', addresses: ['10.0.0.1/24'] };
  const s1 = { description: { bridge, abilities: abilities() } };
  const h1 = { description: { interface: device, abilities: abilities() } };
  const agents = new Map([
    ['s1', { isOnline: true, report: s1 }],
    ['h1', { isOnline: true, report: h1 }],
  ]);
  const needs = new Map([
    ['s1', { bridge: true, abilities: ['meters'], queuePorts: [2], appliancePorts: [] }],
    ['h1', { interface: true, shapers: true, abilities: ['nft'], queuePorts: [] }],
  ]);
  const flight = { topology, needs, changing: new Set(['s1', 'h1']), downLinks: [] };
  change({ agents, flight, s1, h1, bridge, device });
  return findMismatches(flight, agents).map(({ severity, message }) => `${severity}: ${message}`);
}

const FOREIGN = { kind: 'tbf', handle: '1:', ours: false };

describe('the pre-flight check', () => {
  it.each([
    [({ agents }) => agents.delete('h1'), 'error: h1 has no agent'],
    [({ flight }) => flight.changing.add('gone'), 'error: gone has no agent'],
    [({ agents }) => agents.set('s1', { isOnline: false }), 'error: the agent of s1 is offline'],
    [({ agents }) => agents.set('h2', { isOnline: false }), 'warning: the agent of h2 is offline'],
    [({ s1 }) => delete s1.description, 'error: the agent of s1 cannot read it'],
    [({ s1 }) => delete s1.description.bridge, 'error: s1 needs an Open vSwitch bridge'],
    [({ h1 }) => delete h1.description.interface, 'error: h1 must filter or shape'],
    [({ bridge }) => bridge.ports.pop(), 'error: the bridge br0 of s1 has no port 2'],
    [({ bridge, flight }) => flight.downLinks.push(1) && bridge.ports.pop(), 'warning: the bridge'],
    [({ bridge }) => bridge.protocols.pop(), 'error: the bridge br0 of s1 does not allow'],
    [({ bridge }) => (bridge.honoursQueues = false), /^warning: .* ignores queues/],
    [({ bridge }) => (bridge.failMode = 'standalone'), /^warning: .* like a plain switch/],
    [({ bridge }) => (bridge.foreignQueuePorts = [1, 2]), 'error: port 2 of s1 has a root qdisc'],
    [({ device }) => (device.mac = '02:00:00:00:00:09'), 'error: eth0 of h1 has the MAC address'],
    [({ device }) => (device.addresses = ['10.0.0.10/24']), 'error: eth0 of h1 has the address'],
    [({ device }) => (device.rootQdisc = FOREIGN), 'error: eth0 of h1 has a root qdisc'],
    [({ s1 }) => (s1.description.abilities.meters = false), 'error: s1 has no meters'],
  ])('finds one fault (%#)', (change, message) => {
    expect(findAfter(change)).toEqual([expect.stringMatching(message)]);
  });

  it('passes a qdisc that may be replaced, and an ability that is not used', () => {
    const found = findAfter(({ h1, device }) => {
      device.rootQdisc = FOREIGN;
      h1.replacesForeignQdisc = true;
      h1.description.abilities.stringMatch = false;
    });
    expect(found).toEqual([]);
  });

  it('is not blocked by a node that has failed', () => {
    const found = findAfter(({ agents, flight }) => {
      agents.set('h1', { isOnline: false });
      flight.downLinks = [0];
    });
    expect(found).toEqual([expect.stringMatching('^warning: the agent of h1 is offline')]);
  });
});

describe('down ports', () => {
  const down = (words) =>
    downPortsOf(topology, new Map(Object.entries(words))).map(
      ({ node, port }) => `${node}:${port}`,
    );
  const up = [1, 2].map((port) => ({ port, carrier: true }));

  it('are those with no carrier, and those that have gone', () => {
    const carriers = [{ port: 1, carrier: false }];
    expect(down({ s1: { isOnline: true, carriers } })).toEqual(['s1:1', 's1:2']);
    expect(down({ s1: { isOnline: true }, h1: { isOnline: false } })).toEqual([]);
  });

  it("keep a silent agent's last word only until the other end speaks", () => {
    const h1 = { isOnline: false, carriers: [{ carrier: false }] };
    expect(down({ h1, s1: { isOnline: false, carriers: up } })).toEqual(['h1:1']);
    expect(down({ h1, s1: { isOnline: true, carriers: up } })).toEqual([]);
  });
});
