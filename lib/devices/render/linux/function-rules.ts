import { formatIp } from '@/lib/common/addresses';
import { formatPrefix, readsPackets, type FunctionProgram } from '../../config';
import { PORT, SCANNER } from './function-setup';
import { addCases, hasTexts, MAIN_CHAIN, renderChains, type Chains } from './iptables';
import { nftTests } from './matches';
import { block, replaceTable } from './nftables';

export const FUNCTION_TABLE = 'netdev merlin';

/** The firewall mark of a packet that iptables has seen and passed. Any other is dropped. */
const PASSED = 1;
const LOG_GROUP = 1;

const SEND_BACK = `fwd to "${PORT}"`;

/** To a newer kernel, `meta protocol` is what lies under a second tag or PPPoE, so it is not enough. */
const TYPE_UNDER_OUR_TAG = ['vlan type', 'meta protocol'];

const ingress = (device: string): string =>
  `type filter hook ingress device "${device}" priority 0; policy drop;`;

function natRules({ translations, replies }: NonNullable<FunctionProgram['nat']>): string[] {
  const singles = translations
    .filter(({ from }) => from.length === 32)
    .map(({ from, to }) => `${formatPrefix(from)} : ${formatPrefix(to)}`);
  const subnets = translations
    .filter(({ from }) => from.length < 32)
    .map(({ from, to }) => {
      const translated = `ip saddr & ${formatIp(2 ** (32 - from.length) - 1)} | ${formatIp(to.address)}`;
      return `ip saddr ${formatPrefix(from)} ip saddr set ${translated} ${SEND_BACK}`;
    });
  return [
    ...replies.map((pool) => `ip daddr ${formatPrefix(pool)} ${SEND_BACK}`),
    ...(singles.length > 0
      ? [`ip saddr set ip saddr map { ${singles.join(', ')} } ${SEND_BACK}`]
      : []),
    ...subnets,
  ];
}

function decidingRules(program: FunctionProgram): string[] {
  if (!readsPackets(program)) return [SEND_BACK];
  const cases = hasTexts(program.cases)
    ? [`meta mark set 0 fwd to "${SCANNER}"`]
    : [
        ...program.cases.flatMap(({ match, drops }) =>
          nftTests(match).map((test) => `${test}goto ${drops ? 'refuse' : 'pass'}`),
        ),
        'goto pass',
      ];
  const others = program.dropsOthers ? 'goto refuse' : SEND_BACK;
  return [
    ...TYPE_UNDER_OUR_TAG.map((type) => `${type} { 0x8100, 0x88a8 } goto refuse`),
    ...TYPE_UNDER_OUR_TAG.map((type) => `${type} != ip ${others}`),
    ...cases,
  ];
}

const LOG_SET = block('set pairs', [
  'type ipv4_addr . ipv4_addr; flags dynamic, timeout; timeout 1h; size 65535;',
]);
const LOG_RULES = [`log group ${LOG_GROUP}`, 'update @pairs { ip saddr . ip daddr counter }'];

/** For `nft -f` in the function's namespace. */
export function renderFunctionTable(program: FunctionProgram): string {
  const { logs, dscp, nat } = program;
  return replaceTable(FUNCTION_TABLE, [
    block('counter seen', []),
    block('counter dropped', []),
    ...(logs ? [LOG_SET] : []),
    block('chain refuse', ['counter name dropped drop']),
    block('chain pass', [
      ...(dscp === undefined ? [] : [`ip dscp set ${dscp}`]),
      ...(nat ? natRules(nat) : []),
      SEND_BACK,
    ]),
    block('chain arrive', [
      ingress(PORT),
      'counter name seen',
      ...(logs ? LOG_RULES : []),
      ...decidingRules(program),
    ]),
    block('chain scanned', [ingress(SCANNER), `meta mark ${PASSED} goto pass`, 'goto refuse']),
  ]);
}

/** For `iptables-restore` in the function's namespace, if it searches payloads. */
export function renderFunctionPayloadRules({ cases }: FunctionProgram): string | undefined {
  if (!hasTexts(cases)) return undefined;
  const pass = `${MAIN_CHAIN}-pass`;
  const chains: Chains = new Map([[pass, [`-j MARK --set-mark ${PASSED}`, '-j ACCEPT']]]);
  // What is to be dropped goes back unmarked, for the table to count.
  addCases(
    chains,
    MAIN_CHAIN,
    cases.map((entry) => ({ ...entry, target: entry.drops ? 'ACCEPT' : pass })),
  );
  return renderChains(chains, [`-A FORWARD -j ${MAIN_CHAIN}`, `-A FORWARD -j ${pass}`]);
}
