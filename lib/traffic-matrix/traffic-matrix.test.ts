import { describe, expect, it } from 'vitest';
import { formatDiagnostic } from '@/lib/common/diagnostic';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import * as samples from '@/lib/topology/testing/data-sets';
import { accepted } from '@/lib/topology/testing/outcomes';
import { SAVED_FORMS } from '@/lib/topology/testing/saved-forms';
import { importTrafficMatrix } from '.';

const { DEMAND_LIST, DEMAND_SQUARE, REPETITA, REPETITA_DEMANDS, SNDLIB_NATIVE, SNDLIB_XML } =
  samples;
const withHosts = (text) => accepted(text, { addHosts: true }).topology;
const three = withHosts(SNDLIB_NATIVE);
const list = (...rows) => ['source,target,demand', ...rows].join('\n');

function run(input, topology = three, scale?) {
  const { policy, diagnostics } = importTrafficMatrix(input, topology, { scale });
  if (policy) expect(checkPolicy(policy, topology), policy).toEqual([]);
  const said = diagnostics.map((d) => formatDiagnostic('f', d)).join('\n');
  return { policy, said, terms: policy?.match(/min\(.*\)/g) ?? said };
}

/** What the compiler makes of the policy, in Mbit/s by pair of hosts. */
async function guaranteed(input, topology) {
  const { report } = await compileText(run(input, topology).policy, topology);
  const rates = report.guaranteed.map(({ src, dst, minBps }) => [`${src} ${dst}`, minBps / 1e6]);
  return Object.fromEntries(rates);
}

describe('a traffic matrix', () => {
  const expected = `# From a traffic matrix, at a scale of 1: 21.5 Mbps in all.
[ Zurich_to_n3 : eth.src = 02:00:00:00:00:01 and eth.dst = 02:00:00:00:00:03 -> .* ;
  n3_to_Palo_Alto : eth.src = 02:00:00:00:00:03 and eth.dst = 02:00:00:00:00:02 -> .* ;
  rest : true -> .* ],
min(Zurich_to_n3, 1.5Mbps)
and min(n3_to_Palo_Alto, 20Mbps)
`;

  it.each(Object.entries({ SNDLIB_NATIVE, SNDLIB_XML, DEMAND_LIST, DEMAND_SQUARE }))(
    'gives one policy from %s, however it is saved',
    (_name, text) => {
      expect(run(text).policy).toBe(expected);
      for (const [name, save] of SAVED_FORMS) expect(run(save(text)).policy, name).toBe(expected);
    },
  );

  it.each([
    'Demands in Mbps\n\n;ZÜRICH;palo alto;3;Total\nzurich;0;0;1,5;1,5\n3;0,0;20;;20\nTotal;0;20;1,5;21,5',
    'Zurich,Palo_Alto,n3\nZurich,0,0,1.5M\nPalo_Alto,0,0,0\nn3,0,20M,0',
    'Zurich,n3,1500k\nn3,Palo_Alto,2.5MB/s',
    ',from,to,Gbps\n0,10.0.0.1,10.0.0.3,0.0015\n1,10.0.0.3,10.0.0.2,2e-2',
  ])('gives the same rates from %j', (text) => {
    expect(String(run(text).terms).match(/[\d.]+Mbps/g)).toEqual(['1.5Mbps', '20Mbps']);
  });

  it('tells a matrix of the nodes a and b from a list', () => {
    const topology = withHosts('graph { a -- b }');
    for (const text of [',a,b\na,0,1M\nb,2M,0', 'from/to,a,b\na,,1M\nb,2M,'])
      expect(run(text, topology).terms).toEqual(['min(a_to_b, 1Mbps)', 'min(b_to_a, 2Mbps)']);
  });

  it('scales, adds repeats, and leaves out zero and self demands', () => {
    const { terms, said } = run(REPETITA_DEMANDS, withHosts(REPETITA), 0.5);
    expect(terms).toEqual(['min(Zurich_to_h1, 75kbps)', 'min(New_York_NY_to_Zurich, 1.5kbps)']);
    expect(said).toMatch(/f:4:1 .*added up.*f:5:1 .*to itself.*f:6:1 .*of zero/s);
  });

  it("follows the numbers in Repetita's labels, whatever the order of the nodes", () => {
    const topology = withHosts(REPETITA.replace('New+', '2_New+'));
    const { terms } = run(REPETITA_DEMANDS, topology);
    expect(
      run(REPETITA_DEMANDS, { ...topology, nodes: topology.nodes.toReversed() }).terms,
    ).toEqual(terms);
  });

  it('says that it passed over cells with no figure', () => {
    for (const text of [DEMAND_SQUARE, list('h1,h2,1M', 'h2,h1,NaN')])
      expect(run(text).said).toContain('cells with no figure');
  });

  it('warns when numbers cover only part of the network', () => {
    expect(run('DEMANDS 1\nd 0 1 5').said).toContain('may be for another network\n  "n3"');
  });

  it('rounds only after scaling, and never to nothing', () => {
    expect(run(list('h1,h2,0.25'), three, 1e6).terms).toEqual(['min(h1_to_h2, 250kbps)']);
    expect(run(list('h1,h2,0.25')).said).toMatch(/raised to that.*no unit were read as bit\/s/s);
  });

  it("splits a switch's demand among its hosts, and adds a host's own", async () => {
    const topology = sketch('h1-s1-s2-h3 h2-s1 h4-s2');
    expect(await guaranteed(list('s1,s2,40M', 'h1,h3,5M', 's1,h2,7M'), topology)).toEqual({
      'h1 h2': 7,
      'h1 h3': 15,
      'h1 h4': 10,
      'h2 h3': 10,
      'h2 h4': 10,
    });
    expect(await guaranteed(list('s2,s1,8M'), topology)).toEqual({
      'h3 h1': 2,
      'h3 h2': 2,
      'h4 h1': 2,
      'h4 h2': 2,
    });
  });

  it('serves a host on two switches', async () => {
    const topology = sketch('h1-s1-s3-h2 h1-s2-s3');
    const text = list('s1,s3,1M', 's2,s3,2M', 's1,s2,4M');
    expect(await guaranteed(text, topology)).toEqual({ 'h1 h2': 3 });
    expect(run(text, topology).said).toContain('f:4:1 warning: demands with the same one host');
  });

  it('keeps odd names as text, and statements apart', () => {
    const topology = withHosts('from,to\na_to_b,c\nc,a\na,b_to_c\nc,"""] drop # x"');
    expect(run(list('a_to_b,c,1M', 'a,b_to_c,2M', 'c,"""] drop # x",3M'), topology).terms).toEqual([
      'min(a_to_b_to_c, 1Mbps)',
      'min(a_to_b_to_c_2, 2Mbps)',
      'min("c_to_\\"] drop # x", 3Mbps)',
    ]);
  });

  it.each([
    ['f:2:1 error: the topology has no node "Bern"', list('Bern,n3,1M')],
    [
      'f:2:1 error: "Zürich" could be "Zurich" or "Zurich_2"',
      list('Zürich,h2,1M'),
      withHosts(samples.GML),
    ],
    [
      'none at "Zurich", "n3" and "Palo_Alto"\n  link a host to each',
      DEMAND_LIST,
      accepted(SNDLIB_XML).topology,
    ],
    ['f:2:1 error: there is no node 3 among the 3 switches', 'DEMANDS 1\nd 0 3 5'],
    ['f:2:1 error: this demand is below zero', list('h1,h2,-1M')],
    ['f:2:1 error: "lots", from "h1" to "h2", is not a rate', list('h1,h2,lots')],
    ['f:2:1 error: "1.500" could mean', ';h1;h2\nh1;0;1.500'],
    ['f:1:1 error: no column of this table holds the demands', 'source,target,cost\nh1,h2,1'],
    ['f:1:1 error: this table does not say which nodes', '0,1,2\n3,0,4\n5,6,0'],
    ['f:3:1 error: two rows are for "h1"', ',h1,h2\nh1,0,1\nh1,0,2'],
    ['f:2:1 error: this row has 4 cells', ',h1,h2\nh1,0,1,5'],
    ['no demand above zero', list('h1,h2,0', 'h1,h1,5')],
    ['holds a topology, not demands', REPETITA],
    ['in no traffic matrix format', 'a few words'],
    ['the scale must be a number above zero', DEMAND_LIST, three, NaN],
    ['lower the scale', DEMAND_LIST, three, 1e9],
    ['at most 100,000 demands', 'DEMANDS 100001'],
  ])('refuses with %j', (message, input, topology?, scale?) => {
    expect(run(input, topology, scale)).toMatchObject({
      policy: undefined,
      said: expect.stringContaining(message),
    });
  });
});
