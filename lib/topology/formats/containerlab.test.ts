import { afterEach, describe, expect, it, vi } from 'vitest';
import { accepted, refusal } from '../testing/outcomes';
import { CONTAINERLAB } from '../testing/samples';

const lab = (links) => `topology:\n  nodes: { a: , b: }\n  links:\n${links}`;

afterEach(() => vi.unstubAllEnvs());

describe('containerlab', () => {
  it('reads kinds through groups, defaults and aliases, and says what it assumed', () => {
    const { nodes, wires, said } = accepted(CONTAINERLAB, { defaultCapacityBps: 1 });
    expect(nodes).toMatchObject([
      { name: 'leaf', kind: 'switch', x: 40, y: 80 },
      { name: 'edge', kind: 'switch' },
      { name: 'pc1', kind: 'host', ip: '192.168.1.2' },
      { name: 'pc2', kind: 'host', ip: '192.168.1.3', mac: '02:00:00:00:00:10' },
    ]);
    expect(wires).toEqual(['leaf:3 edge:2 10000000000', 'pc1:1 leaf:1 1', 'pc2:1 leaf:2 1']);
    expect(said).toContain('"UPLINK" as "edge"');
    for (const part of ['operating system', 'a router', 'not run', '"host:uplink", "pc1:d0"']) {
      expect(said).toContain(part);
    }
  });

  it('reads a kind in any letter case', () => {
    expect(accepted('topology:\n  nodes: { a: { kind: LINUX } }').nodes[0].kind).toBe('host');
  });

  it('never reads the environment', () => {
    vi.stubEnv('UPLINK', 'pc2');
    expect(accepted(CONTAINERLAB).links[0].b).toBe('edge');
    expect(accepted('topology:\n  nodes:\n    ${UPLINK}:').nodes[0].name).toBe('$UPLINK');
  });

  it('keeps names that YAML would take for other types, and ignores tags', () => {
    const { nodes } = accepted('topology:\n  nodes: { no: , 007: , 1e3: , !!js/function f: }');
    expect(nodes.map(({ name }) => name)).toEqual(['no', '007', '1e3', 'f']);
  });

  const doubling = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  const many = Array.from({ length: 1000 }, (_, n) => `n${n}: `).join(', ');

  it.each([
    [lab('    - endpoints: [a:e1, c:e1]'), /^f:4:7 error: this link ends at "c"/],
    [lab('    - endpoints: [a:e1]'), /^f:4:7 error: a link needs two endpoints/],
    [lab('    endpoints: [a:e1, b:e1]'), /^f:3:3 error: topology.links must be a list/],
    [lab('\t- endpoints: [a:e1, b:e1]'), /^f:4:1 error: this is not valid YAML: Tabs/],
    [lab('{{- range $n := seq 1 4 }}'), /^f:4:1 error: this is a Go template/],
    [lab('---\nname: b'), /second YAML document/],
    ['topology:\n  nodes: [a, b]', /topology.nodes must be a mapping/],
    ['topology:\n  nodes:\n    a:\n    a:', /^f:4:5 error: "a" is given twice/],
    ['topology: &t\n  nodes: *t', /"t" has no anchor before it/],
    [`a0: &a0 x\n${doubling.join('\n')}\ntopology:`, /aliases stand for more than 32 MB/],
    [`topology:\n defaults: {image: ${'x'.repeat(50_000)}}\n nodes: {${many}}`, /inherit/],
    [`topology:\n  nodes: ${'['.repeat(100_000)}`, /more than 64 deep/],
    [`topology:\n${'- '.repeat(100_000)}`, /more than 64 deep/],
    [`topology:\n#${'x'.repeat(1_000_000)}`, /limit for YAML, 1 MB/],
    [`topology:\n${']'.repeat(900_000)}`, /^f:2:1 error: this is not valid YAML/],
  ])('refuses case %#', (text, message) => {
    expect(refusal(text)).toMatch(message);
  });
});
