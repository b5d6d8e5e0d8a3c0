import { formatCount } from '@/lib/common/words';
import type { Demand, Draft, DraftLink, Format } from '../../draft';
import { linksOfList } from '../../edges';
import { Refusal, quote, quoteLink, type Findings } from '../../findings';
import { switchesOf } from '../sites';
import { isNative, readNative } from './native';
import type { SndlibLink, SndlibNetwork } from './network';
import { isXmlForm, readXmlForm } from './xml';

const UNITS = new Map([
  ['BITPERSEC', 1],
  ['KBITPERSEC', 1e3],
  ['MBITPERSEC', 1e6],
  ['GBITPERSEC', 1e9],
]);

function readNetwork(text: string, findings: Findings): SndlibNetwork {
  return isXmlForm(text) ? readXmlForm(text) : readNative(text, findings);
}

function unitBps({ unit }: SndlibNetwork, findings: Findings): number {
  if (!unit?.text) {
    findings.assume('this file names no unit, so its rates were read as Mbit/s');
    return 1e6;
  }
  const bps = UNITS.get(unit.text.toUpperCase());
  if (bps) return bps;
  const known = [...UNITS.keys()].join(', ');
  throw new Refusal(`${quote(unit.text)} is not a unit of rate\nuse one of ${known}`, unit.at);
}

/** These files pose design problems, so most links have only a list of what could be installed. */
function capacityOf(link: SndlibLink, ends: DraftLink, findings: Findings): number | undefined {
  if (link.installed !== 0) return link.installed;
  if (link.modules.length === 0) return undefined;
  const message = 'links with no installed capacity were given that of their largest module';
  findings.assume(message, quoteLink(ends), link.at);
  return link.modules.reduce((most, module) => Math.max(most, module));
}

function read(text: string, findings: Findings): Draft {
  const network = readNetwork(text, findings);
  const nodes = switchesOf(network.sites, findings, network.isGeographic);
  const scale = unitBps(network, findings);
  const links = network.links.map((link): DraftLink => {
    const [a, b] = [link.source, link.target].map((id) => {
      const name = nodes.get(id)?.name;
      if (name !== undefined) return name;
      throw new Refusal(`this link ends at ${quote(id)}, but no node has that id`, link.at);
    });
    const capacity = capacityOf(link, { a, b }, findings);
    return { a, b, capacityBps: capacity && Math.round(capacity * scale), at: link.at };
  });
  if (network.demands.length > 0) {
    findings.assume(
      `the file's demands (${formatCount(network.demands.length)}) are no part of a topology\n` +
        'import it as a traffic matrix too, to get a policy that guarantees them',
    );
  }
  return { nodes: [...nodes.values()], links: linksOfList(links, findings) };
}

export function readSndlibDemands(text: string, findings: Findings): Demand[] {
  const network = readNetwork(text, findings);
  const scale = unitBps(network, findings);
  // Whether demands are directed is in the model file, which is not at hand.
  findings.assume('each demand is guaranteed one way, from its source to its target');
  if (network.listsPaths || network.demands.some(({ hasHopLimit }) => hasHopLimit)) {
    findings.assume('admissible paths and hop limits were left out, so any path may be taken');
  }
  return network.demands.map(({ source, target, volume, at }) => ({
    src: source,
    dst: target,
    bps: volume * scale,
    at,
  }));
}

export const sndlib: Format = {
  name: 'sndlib',
  recognizes: (text) => isXmlForm(text) || isNative(text),
  read,
};
