export const CONTAINERLAB = `name: \${LAB:=campus}
topology:
  defaults:
    kind: nokia_srlinux
  groups:
    clients: &client
      kind: linux
      image: alpine:3
  nodes:
    leaf:
      labels: { graph-posX: "40", graph-posY: "80" }
    edge:
      <<: *client
      image: quay.io/frrouting/frr
    pc1:
      group: clients
      exec:
        - ip addr add 9.9.9.9/32 dev lo
        - ip addr add 192.168.1.2/24 dev eth1
    pc2: *client
  links:
    - endpoints: ["leaf:ethernet-1/3", "\${UPLINK:-edge}:eth2"]
      vars: { capacity: 10G }
    - endpoints: [pc1:eth1, leaf:e1-1]
    - type: veth
      endpoints:
        - { node: pc2, interface: eth1, mac: 02:00:00:00:00:10, ipv4: 192.168.1.3/24 }
        - { node: leaf, interface: e2-1 }
    - endpoints: ["edge:eth9", "host:uplink"]
    - { type: dummy, endpoint: { node: pc1, interface: d0 } }
`;

export const MINIEDIT = `{
  "application": { "ipBase": "10.7.0.0/16" },
  "controllers": [{ "opts": { "hostname": "c0" }, "x": "1.0", "y": "2.0" }],
  "hosts": [
    { "number": "1", "opts": { "hostname": "web - 10.7.0.9", "ip": "10.7.0.9/16" }, "x": "76.0", "y": "259.5" },
    { "number": "2", "opts": { "hostname": "Büro", "nodeNum": 2 }, "x": "0", "y": "0" },
    { "number": "3", "opts": { "ip": "10.7.0.9" }, "x": "0", "y": "9" }
  ],
  "links": [
    { "src": "web - 10.7.0.9", "dest": "r1", "opts": { "bw": 2.5, "delay": "5ms" } },
    { "src": "r1", "dest": "Büro", "opts": { "bw": "10" } },
    { "src": "r1", "dest": "h3", "opts": {} }
  ],
  "switches": [{ "number": "1", "opts": { "hostname": "r1", "switchType": "legacyRouter" }, "x": "5", "y": "6" }],
  "version": "2"
}
`;

export const NODE_LINK = `{
  "directed": false, "multigraph": true, "graph": {},
  "nodes": [
    { "id": 0, "label": "São Paulo", "pos": [1.5, 2] },
    { "id": [1, 2], "type": "middlebox", "functions": ["log"], "parameters": { "log": { "dscp": 8 } } },
    { "id": "h1", "ip": null }
  ],
  "edges": [
    { "source": 0, "target": [1, 2], "key": 0, "capacity": "2.5 Gbps" },
    { "source": 0, "target": [1, 2], "key": 1, "capacity": 1000 },
    { "source": "h1", "target": 0, "key": 0 }
  ]
}
`;

export const YED = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
  <key for="node" id="d6" yfiles.type="nodegraphics"/>
  <key for="edge" id="d10" yfiles.type="edgegraphics"/>
  <graph edgedefault="directed" id="G">
    <node id="n0"><data key="d6"><y:ShapeNode>
      <y:Geometry height="30.0" width="60.0" x="100.0" y="-20.0"/>
      <y:NodeLabel hasText="false"/>
      <y:NodeLabel>Zürich
core<y:LabelModel><y:SmartNodeLabelModel distance="4.0"/></y:LabelModel></y:NodeLabel>
    </y:ShapeNode></data></node>
    <node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel>h1</y:NodeLabel></y:ShapeNode></data></node>
    <edge id="e0" source="n0" target="n1"><data key="d10"><y:PolyLineEdge>
      <y:Arrows source="none" target="none"/><y:EdgeLabel>10G</y:EdgeLabel>
    </y:PolyLineEdge></data></edge>
    <edge id="e1" source="n1" target="n0"><data key="d10"><y:PolyLineEdge>
      <y:Arrows source="none" target="none"/>
    </y:PolyLineEdge></data></edge>
  </graph>
</graphml>
`;
