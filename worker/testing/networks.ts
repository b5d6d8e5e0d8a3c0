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

export const guaranteeing = (mbps) => `
[ web : ip.src = 10.0.0.1 and ip.dst = 10.0.0.3 and tcp.dst = 80 -> .* ;
  rest : true -> .* ],
min(web, ${mbps}Mbps)
`;
export const POLICY = guaranteeing(16);

export const WEB = { src: 'h1', dst: 'h3', protocol: 'tcp', port: 80 };
export const FLOOD = { src: 'h2', dst: 'h3', protocol: 'udp', port: 9000, rateBps: 40e6 };

/** Guarantees between all pairs of hosts on a torus: far more work than any test waits for. */
export function hardProblem(side = 14) {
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
  const ends = cells.filter((cell) => cell % 13 === 0).map((cell) => `h${cell}`);
  const policy = `ends := {${ends.join(', ')}}
foreach (s, d) in distinct(ends, ends): true -> .* at min(70Mbps);`;
  return { topology, policy };
}
