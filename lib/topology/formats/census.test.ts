import { describe, expect, it } from 'vitest';
import { MAX_DEMANDS } from '../limits';
import { MAX_LINKS, MAX_NODES } from '../model';
import { refusal } from '../testing/outcomes';
import {
  checkDotSize,
  checkGmlSize,
  checkGraphmlSize,
  checkJsonSize,
  checkSndlibXmlSize,
} from './census';

const names = (count, write) => Array.from({ length: count }, (_, at) => write(`n${at}`)).join('');

/** Each head holds look-alikes of nodes and edges. No file ends, so a parser would refuse it. */
const FILES = {
  GML: {
    check: checkGmlSize,
    write: (nodes, edges, directed) =>
      `graph [ directed ${+directed} # node [ edge [\n label "node [ edge [" subnode [ ]\n` +
      `${'Node [ ]'.repeat(nodes)} ${'edge[]'.repeat(edges)}`,
  },
  GraphML: {
    check: checkGraphmlSize,
    write: (nodes, edges, directed) =>
      `<graphml><graph edgedefault="${directed ? '' : 'un'}directed"><!-- <node/><edge/> -->` +
      `<desc><![CDATA[<node/><edge/>]]></desc><y:NodeLabel/><y:EdgeLabel/>` +
      `${'<g:node/>'.repeat(nodes)}${'<edge/>'.repeat(edges)}`,
  },
  JSON: {
    check: checkJsonSize,
    write: (nodes, edges, directed) =>
      `{"directed": ${directed}, "graph": {"nodes": [{}], "links": {}},` +
      `"nodes": [{"id": "\\"}, {", "pos": [[]]}${',{}'.repeat(nodes - 1)}],` +
      `"links": [{}${',{}'.repeat(edges - 1)}`,
  },
  DOT: {
    check: checkDotSize,
    write: (nodes, edges, directed) =>
      `${directed ? 'di' : ''}graph g { rankdir = LR // a -- b\n /* c -- d */ node [shape=box]\n` +
      `subgraph e { "n0":eth1:n [label="] f -- \\" g", xlabel=<<b>] h -- i</b>>] }\n` +
      `${names(nodes, (name) => `${name};`)} n0${(directed ? '->n0' : '--n0').repeat(edges)}`,
  },
};

describe.each(Object.entries(FILES))('the size of %s', (_format, { check, write }) => {
  it('may reach the limits, with two directed edges to a link', () => {
    expect(() => check(write(MAX_NODES, MAX_LINKS, false))).not.toThrow();
    expect(() => check(write(1, 2 * MAX_LINKS, true))).not.toThrow();
  });

  it('is refused past them, before its syntax is read', () => {
    expect(refusal(write(MAX_NODES + 1, 1, false))).toContain('at most 20,000 nodes');
    expect(refusal(write(1, MAX_LINKS + 1, false))).toContain('at most 100,000 links');
    expect(refusal(write(1, 2 * MAX_LINKS + 1, true))).toContain('at most 100,000 links');
  });
});

it("counts the demands of SNDlib's XML before its syntax is read", () => {
  const write = (count) => `<network><demands>${'<demand><demandValue/>'.repeat(count)}`;
  expect(() => checkSndlibXmlSize(write(MAX_DEMANDS))).not.toThrow();
  expect(refusal(write(MAX_DEMANDS + 1))).toContain('at most 100,000 demands');
});

it('measures YAML before its variables are expanded', () => {
  expect(refusal(`topology:\n  name: ${'${A:=}'.repeat(200_000)}`)).toContain('limit for YAML');
});
