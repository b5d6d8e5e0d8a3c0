import { formatIp } from '@/lib/common/addresses';
import { admitsZero, type FieldMatch, type FunctionProgram, type PacketTest } from '../../config';
import { Searches } from './search';
import { alias, firstMatch, type Branch } from './syntax';

type Case = FunctionProgram['cases'][number];
type Field = keyof PacketTest['match'];

const DIRECTIVES: Record<Field, string> = {
  ip_src: 'src',
  ip_dst: 'dst',
  ip_proto: 'ip proto',
  ip_dscp: 'ip dscp',
  tcp_src: 'src tcp port',
  tcp_dst: 'dst tcp port',
  udp_src: 'src udp port',
  udp_dst: 'dst udp port',
  icmp_type: 'icmp type',
};

function fieldPattern(field: Field, match: FieldMatch): string {
  const directive = DIRECTIVES[field];
  const isAddress = field === 'ip_src' || field === 'ip_dst';
  if (typeof match === 'number') {
    return isAddress ? `${directive} host ${formatIp(match)}` : `${directive} ${match}`;
  }
  const { mask } = match;
  const value = (match.value & mask) >>> 0;
  if (mask === 0) return '';
  return isAddress
    ? `${directive} net ${formatIp(value)} mask ${formatIp(mask)}`
    : `${directive} & ${mask} == ${value}`;
}

const LATER_FRAGMENT = 'ip[6:2] & 8191 != 0';

const allOf = (tests: string[]): string => tests.filter(Boolean).join(' and ');

function headerPattern(match: PacketTest['match']): string {
  const fields = (Object.keys(DIRECTIVES) as Field[]).filter((field) => match[field] !== undefined);
  const patternsOf = (some: Field[]): string =>
    allOf(some.map((field) => fieldPattern(field, match[field]!)));
  const network = patternsOf(fields.filter((field) => field.startsWith('ip_')));
  const inner = fields.filter((field) => !field.startsWith('ip_'));
  const transport = patternsOf(inner);
  // To Click a later fragment has no ports, and to a switch they are 0.
  const takesLater = transport && inner.every((field) => admitsZero(match[field]!));
  const rest = takesLater ? `((${transport}) or ${LATER_FRAGMENT})` : transport;
  return allOf([network, rest]) || '-';
}

/** Cases that can be decided in one step: by headers alone, or by one search for any of their texts. */
function shareStep(one: Case, other: Case): boolean {
  if (one.texts.length !== other.texts.length || one.texts.length > 1) return false;
  return (
    one.texts.length === 0 ||
    (one.drops === other.drops && headerPattern(one.match) === headerPattern(other.match))
  );
}

function stepsOf(cases: Case[]): Case[][] {
  const steps: Case[][] = [];
  for (const next of cases) {
    const last = steps.at(-1);
    if (last && shareStep(last[0], next)) last.push(next);
    else steps.push([next]);
  }
  return steps;
}

/** Declares `name`, which takes packets that start at their IP header to `dropped` or to `passed`. */
export function renderCases(
  name: string,
  cases: Case[],
  passed: string,
  dropped: string,
): string[] {
  const steps = stepsOf(cases);
  const stepName = (index: number): string => (index === steps.length ? passed : `${name}${index}`);
  const verdict = ({ drops }: Case): string => (drops ? dropped : passed);
  const branch = ({ match }: Case, to: string): Branch => ({
    pattern: headerPattern(match),
    to,
  });
  const searches = new Searches();
  const classifiers = steps.flatMap((step, index) => {
    const [own, next] = [stepName(index), stepName(index + 1)];
    const [first] = step;
    if (first.texts.length === 0) {
      return firstMatch(
        'IPClassifier',
        own,
        step.map((one) => branch(one, verdict(one))),
        next,
      );
    }
    const searchForAll = first.texts.reduceRight(
      (found, _, place) =>
        searches.add(
          step.map(({ texts }) => texts[place]),
          found,
          next,
        ),
      verdict(first),
    );
    const guard = branch(first, searchForAll);
    return guard.pattern === '-'
      ? alias(own, guard.to)
      : firstMatch('IPClassifier', own, [guard], next);
  });
  return [...searches.render(name, stepName(0), dropped), ...classifiers];
}
