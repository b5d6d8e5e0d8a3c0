/** Small files in the formats of the public data sets, each with the quirks of its kind. */

export const GML = `# by hand
Creator "someone"
graph [
  label "a [graph] # of ours"
  node [ id 0 label "Zürich" Longitude 8.5 Latitude 47.4 ]
  node [ id 1 label "S&#227;o Paulo &amp; K&ouml;ln" ]
  node [ id 2 label "Zürich" hyperedge 1 ]
  edge [ source 0 target 1 LinkSpeedRaw 1.E+10 ]
  edge [ source 1 target 0 LinkLabel "OC-192" ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 2 ]
]
`;

export const SNDLIB_NATIVE = `?SNDlib native format; type: network; version: 1.0
# network three
META (
  unit = MBITPERSEC
  origin = ours (made up)
)
NODES (
  Zürich ( 8.5 47.4 )
  Palo-Alto ( -122.1 37.4 )
  3 ( 0.0 51.5 )
)
LINKS (
  L1 ( Zürich Palo-Alto ) 2.50 9.00 7.00 8.00 ( 40.00 1.00 )
  L2 ( Palo-Alto Zürich ) 0.00 0.00 700.00 0.00 ( 622.00 900.00 155.00 1.00 )
  L3 ( Palo-Alto 3 ) 0.00 0.00 0.00 0.00 ( )
)
DEMANDS (
  D1 ( Zürich 3 ) 1 1.50 UNLIMITED
  D2 ( 3 Palo-Alto ) 2 10.00 4
)
ADMISSIBLE_PATHS (
  D1 (
    P1 ( L1 L3 )
  )
)
`;

const node = (id, x, y) =>
  `<node id="${id}"><coordinates><x>${x}</x><y>${y}</y></coordinates></node>`;
const ends = (source, target) => `<source>${source}</source><target>${target}</target>`;
const capacity = (tag, value) => `<${tag}><capacity>${value}</capacity><cost>900</cost></${tag}>`;

export const SNDLIB_XML = `<?xml version="1.0"?>
<!-- The <same> network. -->
<network xmlns="http://sndlib.zib.de/network" version="1.0">
<meta><unit>MBITPERSEC</unit></meta>
<networkStructure><nodes coordinatesType="geographical">
${node('Zürich', 8.5, 47.4)}${node('Palo-Alto', -122.1, 37.4)}${node(3, 0, 51.5)}
</nodes><links>
<link id="L1">${ends('Zürich', 'Palo-Alto')}${capacity('preInstalledModule', 2.5)}</link>
<link id="L2">${ends('Palo-Alto', 'Zürich')}<additionalModules>
${capacity('addModule', 622)}${capacity('addModule', 155)}</additionalModules></link>
<link id="L3">${ends('Palo-Alto', 3)}</link>
</links></networkStructure><demands>
<demand id="D1">${ends('Zürich', 3)}<demandValue> 1.5 </demandValue></demand>
<demand id="D2">${ends(3, 'Palo-Alto')}<routingUnit>2</routingUnit><demandValue>10</demandValue>
<maxPathLength>4</maxPathLength></demand>
</demands></network>
`;

export const REPETITA = `NODES 3
label x y
0_Zürich 8.5 47.4
1_h1 0.0 0.0
New+York,+NY -74 40.7

EDGES 6
label src dest weight bw delay
e0 0 1 10 1000 5
e1 0 1 10 2000 5
e2 1 0 10 2000 5
e3 1 0 10 1000 5
e4 1 2 10 500 5
e5 2 1 10 400 5
`;

export const REPETITA_DEMANDS = `DEMANDS 5
label src dest bw
d0 0 1 100
d1 0 1 50
d2 1 1 70
d3 1 2 0
d4 2 0 3
`;

export const EDGE_LIST = `source,target,capacity,source_port
Zürich,"New York, NY",2.5 gbps,eth3
Zürich,"New York, NY",10G,
"New York, NY",h1,OC-192,7
`;

export const DEMAND_LIST = `source,target,demand (Mbps)
Zürich,n3,1.5
n3,Palo-Alto,20
`;

export const DEMAND_SQUARE = `Mbps,Zürich,Palo-Alto,n3
Zürich,-,0,1.5
Palo-Alto,,-,
n3,0,20,-
`;
