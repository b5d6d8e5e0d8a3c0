import { checkTopology } from '@/lib/api/check-topology';

const nodes = (kind, names) => names.map((name) => ({ name, kind }));
const link = (a, b) => ({ a, b, capacityBps: 100e6 });

/** Two ways from s1 to s4, by s2 or by s3, with a link between those two. */
export const DIAMOND = checkTopology({
  version: 1,
  nodes: [...nodes('host', ['h1', 'h2']), ...nodes('switch', ['s1', 's2', 's3', 's4'])],
  links: ['h1 s1', 's4 h2', 's1 s2', 's1 s3', 's2 s4', 's3 s4', 's2 s3'].map((ends) =>
    link(...ends.split(' ')),
  ),
});

export const linkOf = (a, b) => DIAMOND.links.findIndex((one) => one.a === a && one.b === b);

export const through = (waypoint) => `[ all : true -> .* ${waypoint} .* ]`;
