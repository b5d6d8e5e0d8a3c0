import { describe, expect, it } from 'vitest';
import { SNDLIB_NATIVE, SNDLIB_XML } from '../../testing/data-sets';
import { accepted, refusal } from '../../testing/outcomes';
import { SAVED_FORMS } from '../../testing/saved-forms';

describe.each([
  ['native', SNDLIB_NATIVE],
  ['XML', SNDLIB_XML],
])('SNDlib in %s form', (_form, text) => {
  it('takes the installed capacity, else the largest module, else the default', () => {
    const { nodes, wires, said } = accepted(text);
    expect(nodes).toEqual([
      { name: 'Zurich', kind: 'switch', label: 'Zürich', latitude: 47.4, longitude: 8.5 },
      { name: 'Palo_Alto', kind: 'switch', label: 'Palo-Alto', latitude: 37.4, longitude: -122.1 },
      { name: 'n3', kind: 'switch', label: '3', latitude: 51.5, longitude: 0 },
    ]);
    expect(wires).toEqual([
      'Zurich:1 Palo_Alto:1 2500000',
      'Palo_Alto:2 Zurich:2 622000000',
      'Palo_Alto:3 n3:1 1000000000',
    ]);
    expect(said).toMatch(/largest module.*demands \(2\).*read as parallel links/s);
  });

  it.each(SAVED_FORMS)('reads the same with %s', (_name, save) => {
    expect(accepted(save(text)).topology).toEqual(accepted(text).topology);
  });

  it('joins the directions when every link is listed both ways', () => {
    const { wires } = accepted(text.replace(/^( {2}L3 |<link id="L3").*/m, ''));
    expect(wires).toEqual(['Zurich:1 Palo_Alto:1 2500000']);
  });

  it('keeps coordinates that are no degrees as a drawing', () => {
    expect(accepted(text.replace('51.5', '300')).nodes[0]).toMatchObject({ x: 8.5, y: 47.4 });
  });

  it('follows the unit, and says when there is none', () => {
    expect(accepted(text.replace('MBIT', 'gbit')).links[0].capacityBps).toBe(2.5e9);
    expect(accepted(text.replace('MBITPERSEC', '')).said).toContain('read as Mbit/s');
    expect(refusal(text.replace('MBITPERSEC', 'STM1'))).toMatch(/^f:4:\d+ error: "STM1" is not/);
  });

  it('refuses an unknown end and a malformed number', () => {
    expect(refusal(text.replace('Zürich', 'Bern'))).toContain('ends at "Zürich", but no node');
    expect(refusal(text.replace('2.5', '2,5'))).toMatch(
      /^f:\d+:\d+ error: "2,50?" is not a number/,
    );
  });
});

describe("SNDlib's native form", () => {
  it('is read in any letter case, and under a title', () => {
    const text = `Our backbone\n${SNDLIB_NATIVE.replace(/^[A-Z_]+ \(/gm, (s) => s.toLowerCase())}`;
    expect(accepted(text).topology).toEqual(accepted(SNDLIB_NATIVE).topology);
  });

  it('says when it has no links', () => {
    expect(accepted('NODES (\n a\n)\nLINKS (\n)').said).toContain('this topology has no links');
  });

  it.each([
    ['f:12:1 error: LINKS is never closed', SNDLIB_NATIVE.split('  L3')[0]],
    ['f:1:1 error: NODES is never closed', 'NODES (\na\nLINKS (\n)'],
    ['f:2:1 error: "New York ( 1 2 )" is not a line of NODES', 'NODES (\nNew York ( 1 2 )\n)'],
    ['f:3:1 error: "b" is in no section', 'NODES (\n)\nb'],
    ['f:3:1 error: two nodes have the id "a"', 'NODES (\na\na\n)'],
    ['of type "model"', '?SNDlib native format; type: model; version: 1.0'],
    ['at most 20,000 nodes', `NODES (\n${'a\n'.repeat(20_001)}`],
    ['at most 100,000 characters', `NODES (\n${'a '.repeat(60_000)}`],
  ])('refuses with %j', (message, text) => {
    expect(refusal(text)).toContain(message);
  });
});

it("never expands an entity in SNDlib's XML", () => {
  const text = SNDLIB_XML.replace('<network', '<!DOCTYPE network [<!ENTITY e "3">]><network');
  expect(refusal(text.replace('id="3"', 'id="&e;"'))).toContain('entities are never expanded');
});
