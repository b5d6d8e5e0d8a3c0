import { describe, expect, it } from 'vitest';
import { accepted, refusal } from './testing/outcomes';

function file(fields, link = {}) {
  const box = { name: 'm', kind: 'middlebox', functions: ['dpi', 'nat'], ...fields };
  const host = { name: 'h', kind: 'host', subnet: '10.1.0.0/16' };
  return JSON.stringify({ nodes: [box, host], links: [{ a: 'm', b: 'h', ...link }] });
}
const dpi = (parameters, link = {}) => file({ parameters: { dpi: parameters } }, link);

describe('parameters and limits', () => {
  const parameters = { dpi: { texts: ['a "b" <é>'], log: true }, nat: { pool: '100.64.0.0/24' } };
  const json = JSON.stringify(parameters);
  const limits = { rules: 2000, queues: 0 };

  it('are spelled one way, and read back unchanged', () => {
    const loose = {
      nat: { pool: '100.64.0.9/24', dscp: null },
      dpi: { log: true, ...parameters.dpi },
    };
    const { topology, nodes } = accepted(file({ parameters: loose, limits }));
    expect(JSON.stringify(nodes[0].parameters)).toBe(json);
    expect(nodes[0].limits).toEqual(limits);
    expect(accepted(JSON.stringify(topology)).topology).toEqual(topology);
  });

  it('come from the attributes of DOT and GraphML', () => {
    const plain = json.replaceAll('\\"', '\\u0022');
    const dot = `graph { m [functions="dpi nat", max_rules=2000, maxQueues=0, parameters="${plain.replaceAll('"', '\\"')}"] }`;
    const data = {
      functions: 'dpi nat',
      max_rules: '2000.0',
      max_queues: 0,
      parameters: `<![CDATA[${json}]]>`,
    };
    const keys = Object.keys(data).map((key) => `<key id="${key}" attr.name="${key}"/>`);
    const values = Object.entries(data).map(([key, value]) => `<data key="${key}">${value}</data>`);
    const graphml = `<graphml>${keys.join('')}<graph><node id="m">${values.join('')}</node></graph></graphml>`;
    for (const text of [dot, graphml])
      expect(accepted(text).nodes[0]).toMatchObject({ parameters, limits });
  });

  it('leave a function undefined when they are empty', () => {
    const [node] = accepted(file({ parameters: { dpi: {} }, limits: {} })).nodes;
    expect(Object.keys(node)).toEqual(['name', 'kind', 'functions']);
  });

  it("keep links off an appliance's ports", () => {
    expect(accepted(dpi({ port: 1, returnPort: 2 })).links[0].aPort).toBe(3);
  });

  it('take names that every object has', () => {
    const text = file({
      functions: ['constructor', 'toString'],
      parameters: { toString: { dscp: 0 } },
    });
    expect(Object.entries(accepted(text).nodes[0].parameters!)).toEqual([
      ['toString', { dscp: 0 }],
    ]);
  });

  it.each([
    [
      'f:1:11 error: function "dpi" of "m": there is no key "text"; did you mean "texts"?',
      dpi({ text: 'a' }),
    ],
    ['"dip" is not among the node\'s functions', file({ parameters: { dip: {} } })],
    [
      '"__proto__" is reserved',
      file({ functions: ['__proto__'], parameters: { ['__proto__']: {} } }),
    ],
    ['there is no key "__proto__"', dpi({ ['__proto__']: { log: true } })],
    ['expected an object by function', file({ parameters: [] })],
    ['expected an object in braces', dpi('a')],
    ['texts ("a") must be a list', dpi({ texts: 'a' })],
    ['texts is empty', dpi({ texts: [] })],
    ['texts[1] is empty', dpi({ texts: ['a', ''] })],
    ['texts[0] is longer than 128 bytes', dpi({ texts: ['é'.repeat(65)] })],
    ['texts[0] holds a NUL or a broken', dpi({ texts: ['\ud800'] })],
    ['more than 1,000 entries', dpi({ texts: Array(1001).fill('a') })],
    ['dscp (64) must be a whole number from 0 to 63', dpi({ dscp: 64 })],
    ['pool ("::/0") must be an IPv4 prefix', dpi({ pool: '::/0' })],
    ['(10.0.0.0/8) overlaps host "h" (10.1.0.0/16)', dpi({ pool: '10.0.0.0/8' })],
    ['(10.1.2.0/24) overlaps host "h"', dpi({ pool: '10.1.2.0/24' })],
    ['overlaps the loopback addresses', dpi({ pool: '127.1.0.0/16' })],
    [
      'overlaps the pool of function "dpi"',
      file({ parameters: { dpi: { pool: '1.0.0.0/8' }, nat: { pool: '1.1.0.0/16' } } }),
    ],
    ['port 4 is used by a link', dpi({ port: 3, returnPort: 4 }, { aPort: 4 })],
    ['"nat" of "m": port 3 is used', file({ parameters: { dpi: { port: 3 }, nat: { port: 3 } } })],
    ['which Merlin cannot give log', dpi({ port: 3, log: true })],
    ['a returnPort but no port', dpi({ returnPort: 3 })],
    ['limits of "m": there is no key "rule"; did you mean "rules"?', file({ limits: { rule: 1 } })],
    ['queues ("8") must have no quotes', file({ limits: { queues: '8' } })],
    ['queues (-1) must be a whole number', file({ limits: { queues: -1 } })],
    ['rules ("1.000") must be a whole number', 'graph { m [max_rules="1.000"] }'],
    [
      'f:1:9 error: parameters of "m": this is not valid JSON',
      'graph { m [parameters="{dpi: 1}"] }',
    ],
    [
      'come to more than 32 MB',
      `graph { node [parameters="${'1'.repeat(20_000)}"] ${Array.from(Array(2000).keys()).join(' ')} }`,
    ],
  ])('are refused with %s', (message, text) => {
    expect(refusal(text)).toContain(message);
  });
});
