import { readsPackets, type FunctionProgram } from '../../config';
import { joinLines, type NodeConfigs, type NodeFile } from '../back-end';
import { renderCases } from './cases';
import { renderNat } from './nat';
import { declarationsFirst, firstMatch } from './syntax';

/** Both MAC addresses, our VLAN tag and the type. */
const FRAME_HEADER_BYTES = 18;

function renderReading({ cases, dropsOthers, dscp, nat }: FunctionProgram): string[] {
  const rewrites = [...(dscp === undefined ? [] : [`SetIPDSCP(${dscp})`]), nat ? 'nat' : 'out'];
  return [
    'dropped -> Discard;',
    ...firstMatch(
      'Classifier',
      'frame',
      [
        { pattern: '16/8100', to: 'dropped' },
        { pattern: '16/88a8', to: 'dropped' },
        { pattern: '16/0800', to: `Strip(${FRAME_HEADER_BYTES}) -> header` },
      ],
      dropsOthers ? 'dropped' : 'out',
    ),
    'header :: CheckIPHeader(CHECKSUM false);',
    'header[0] -> rule;',
    'header[1] -> dropped;',
    ...renderCases('rule', cases, 'passed', 'dropped'),
    `passed :: Unstrip(${FRAME_HEADER_BYTES});`,
    `passed -> ${rewrites.join(' -> ')};`,
    ...(nat ? renderNat('nat', nat, 'out') : []),
  ];
}

/** For Click's user-level driver. It holds none of the user's names, and texts only in hex. */
export function renderClick(program: FunctionProgram, port: number): string {
  const log = program.logs ? ['Print(seen, MAXLENGTH 64, TIMESTAMP true)'] : [];
  const reads = readsPackets(program);
  return joinLines([
    `// Makes the tap device $DEVICE. Bring it up, and add it to the node's bridge as port ${port}.`,
    '// The handlers seen.count and dropped.count count frames.',
    `define($DEVICE click${port});`,
    ...declarationsFirst([
      'in :: FromHost($DEVICE, MTU 65535);',
      'out :: ToHost($DEVICE);',
      'seen :: Counter;',
      'dropped :: Counter;',
      // The bridge tags every frame. The rest is the kernel's own talk on the device.
      'tagged :: Classifier(12/8100);',
      `${['in', 'tagged', 'seen', ...log, reads ? 'frame' : 'out'].join(' -> ')};`,
      ...(reads ? renderReading(program) : ['Idle -> dropped -> Discard;']),
    ]),
  ]);
}

export function clickFiles({ functions }: NodeConfigs): NodeFile[] {
  return functions.flatMap((about) =>
    typeof about.program === 'string'
      ? []
      : [{ extension: 'click', about, text: renderClick(about.program, about.port) }],
  );
}
