import { quoteLink, type Findings } from '../findings';
import type { Link, Topology } from '../model';
import { devicesOf, warnOfUnemulated, type Device } from './devices';
import { inertJson } from './text';

/** Mininet's TCIntf.bwParamMax. */
const MAX_SHAPED_BPS = 1e9;

const HEAD = `#!/usr/bin/env python3
"""Run this as root for learning switches, or under your own controller with
mn --custom THIS_FILE --topo merlin --controller remote
"""

from functools import partial

from mininet.cli import CLI
from mininet.link import TCLink
from mininet.log import setLogLevel
from mininet.net import Mininet
from mininet.node import OVSBridge
from mininet.topo import Topo


class MerlinTopo(Topo):
    def build(self):`;

const TAIL = `

topos = {"merlin": MerlinTopo}

if __name__ == "__main__":
    setLogLevel("info")
    # Spanning tree breaks the loops, and takes about 30 seconds to settle.
    switch = partial(OVSBridge, stp=True)
    net = Mininet(topo=MerlinTopo(), switch=switch, controller=None, waitConnected=True)
    try:
        net.start()
        CLI(net)
    finally:
        net.stop()`;

function nodeCall({ node, id, firstPort }: Device, index: number): string {
  if (node.kind === 'switch') return `addSwitch("${id}", dpid="${(index + 1).toString(16)}")`;
  if (node.kind === 'middlebox') return `addHost("${id}", ip=None)`;
  const route = firstPort === undefined ? '' : `, defaultRoute="dev ${id}-eth${firstPort}"`;
  return `addHost("${id}", ip="${node.ip}/32", mac="${node.mac}"${route})`;
}

/** The user's own text goes only here: escaped, on one line, in a comment. */
function remark({ node: { name, label }, id }: Device): string {
  const texts = [name === id ? undefined : name, label].filter((text) => text !== undefined);
  return texts.length > 0 ? `  # ${texts.map(inertJson).join(', ')}` : '';
}

function shaping(link: Link, findings: Findings): string {
  if (link.capacityBps <= MAX_SHAPED_BPS) return `, cls=TCLink, bw=${link.capacityBps / 1e6}`;
  findings.warn('Mininet limits links only up to 1 Gbps, so these have no limit', quoteLink(link));
  return '';
}

export function writeMininet(topology: Topology, findings: Findings): string {
  const devices = devicesOf(topology, () => true, findings);
  warnOfUnemulated(topology, 'Mininet', findings);
  const nodes = [...devices.values()].map((device, at) => nodeCall(device, at) + remark(device));
  const links = topology.links.map((link) => {
    const ends = `"${devices.get(link.a)!.id}", "${devices.get(link.b)!.id}"`;
    return `addLink(${ends}, port1=${link.aPort}, port2=${link.bPort}${shaping(link, findings)})`;
  });
  const body = nodes.length > 0 ? [...nodes, ...links].map((call) => `self.${call}`) : ['pass'];
  return [HEAD, ...body.map((line) => `        ${line}`), TAIL].join('\n');
}
