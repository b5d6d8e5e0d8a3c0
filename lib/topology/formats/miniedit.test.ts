import { describe, expect, it } from 'vitest';
import { accepted, refusal } from '../testing/outcomes';
import { MINIEDIT } from '../testing/samples';

describe('MiniEdit', () => {
  it('reads hosts, switches and bandwidths, and says what it assumed', () => {
    const { nodes, wires, said } = accepted(MINIEDIT, { defaultCapacityBps: 1 });
    expect(nodes).toMatchObject([
      { name: 'web', kind: 'host', label: 'web - 10.7.0.9', ip: '10.7.0.9', x: 76, y: 259.5 },
      { name: 'Buro', kind: 'host', label: 'Büro', ip: '10.7.0.2' },
      { name: 'h3', kind: 'host', ip: '10.0.0.1' },
      { name: 'r1', kind: 'switch' },
    ]);
    expect(wires).toEqual(['web:1 r1:1 2500000', 'r1:2 Buro:1 10000000', 'r1:3 h3:1 1']);
    for (const part of ['f:7:5 warning: hosts that repeat', 'controllers', 'routers', 'delays']) {
      expect(said).toContain(part);
    }
  });

  it.each([
    ['"dest": "h3"', '"dest": "h4"', /^f:12:5 error: this link ends at "h4"/],
    ['"bw": "10"', '"bw": "1,5"', /^f:11:5 error: .*"1,5", is not a number of Mbit/],
    ['"hostname": "Büro"', '"hostname": "r1"', /two nodes have the id "r1"/],
    ['"hosts": [', '"hosts": [3, ', /hosts\[0\] must be an object/],
  ])('refuses %s as %s', (before, after, message) => {
    expect(refusal(MINIEDIT.replace(before, after))).toMatch(message);
  });
});
