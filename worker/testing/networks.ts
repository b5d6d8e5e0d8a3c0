const nodes = (kind, names) => names.map((name) => ({ name, kind }));
const link = (a, b, mbps) => ({ a, b, capacityBps: mbps * 1e6 });

/** Two senders share one 20 Mbit/s link to a receiver. */
export const TOPOLOGY = {
  version: 1,
  nodes: [...nodes('host', ['h1', 'h2', 'h3']), ...nodes('switch', ['s1', 's2'])],
  links: [
    link('h1', 's1', 100),
    link('h2', 's1', 100),
    link('s1', 's2', 20),
    link('s2', 'h3', 100),
  ],
};

/** The same, with a longer and wider way round that link. */
export const WITH_DETOUR = {
  version: 1,
  nodes: [...TOPOLOGY.nodes, ...nodes('switch', ['s3'])],
  links: [...TOPOLOGY.links, link('s1', 's3', 50), link('s3', 's2', 50)],
};

export const guaranteeing = (mbps) => `
[ web : ip.src = 10.0.0.1 and ip.dst = 10.0.0.3 and tcp.dst = 80 -> .* ;
  rest : true -> .* ],
min(web, ${mbps}Mbps)
`;
export const POLICY = guaranteeing(16);

export const WEB = { src: 'h1', dst: 'h3', protocol: 'tcp', port: 80 };
export const FLOOD = { src: 'h2', dst: 'h3', protocol: 'udp', port: 9000, rateBps: 40e6 };

/**
 * Uneven guarantees on a torus. A good plan comes quickly, but under min-max ratio with a gap of 0
 * the proof is far more work than any test waits for.
 */
export function hardProblem(side = 8) {
  const cells = Array.from({ length: side * side }, (_, index) => index);
  const right = (cell) => cell - (cell % side) + ((cell + 1) % side);
  const below = (cell) => (cell + side) % cells.length;
  const topology = {
    version: 1,
    nodes: cells.flatMap((cell) => [
      ...nodes('switch', [`s${cell}`]),
      ...nodes('host', [`h${cell}`]),
    ]),
    links: cells.flatMap((cell) => [
      link(`h${cell}`, `s${cell}`, 100_000),
      link(`s${cell}`, `s${right(cell)}`, 1000 + ((cell * 37) % 500)),
      link(`s${cell}`, `s${below(cell)}`, 1000 + ((cell * 53) % 500)),
    ]),
  };
  const statements = Array.from({ length: 150 }, (_, index) => {
    const src = index % cells.length;
    const dst = (src + 1 + ((index * 29) % (cells.length - 1))) % cells.length;
    const [from, to] = [src, dst].map((cell) => `10.0.0.${cell + 1}`);
    return `g${index} : ip.src = ${from} and ip.dst = ${to} and tcp.dst = ${1000 + index} -> .*`;
  });
  const rates = statements.map(
    (_, index) => `min(g${index}, ${40_000 + ((index * 7919) % 90_001)}kbps)`,
  );
  const policy = `[ ${statements.join(' ;\n')} ],\n${rates.join(' and ')}`;
  return { topology, policy };
}
