import { parseIp, parseMac, parsePrefix } from '@/lib/common/addresses';
import { getOrCreate } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import type { Topology } from '@/lib/topology/model';
import { replacement, type Fix } from '../fixes';
import { MAX_NESTING, MAX_SET_MEMBERS } from '../limits';
import { printName } from '../names';
import type { ParsedPolicy } from '../parse';
import { didYouMean, nearest, type Reporter } from '../reporter';
import type { Item, Name, Reference, SetExpression, Span } from '../syntax';
import { PREDEFINED_SETS, STANDARD_FUNCTIONS } from '../vocabulary';

type SetDefinition = Item & { kind: 'set' };

/** Distinct locations, in the order written. Undefined after a fault, which has been reported. */
export type Locations = readonly number[] | undefined;

/**
 * What names stand for. With a topology, a location is the index of a node. Without one, every
 * name and address is taken on trust, and a location is an index into `unknowns`.
 */
export class Scope {
  readonly unknowns: Reference[];
  private readonly definitions = new Map<string, SetDefinition>();
  private readonly resolved = new Map<string, Locations>();
  private readonly resolving = new Set<string>();
  private readonly byKey = new Map<string, readonly number[]>();
  private readonly unknownByKey: Map<string, readonly number[]>;
  private readonly functions: Set<string>;
  private readonly inBraces = new Map<SetExpression, Locations>();
  private members = 0;

  constructor(
    private readonly policy: ParsedPolicy,
    readonly topology: Topology | undefined,
    private readonly reporter: Reporter,
    like?: Scope,
  ) {
    this.unknowns = like?.unknowns ?? [];
    this.unknownByKey = like?.unknownByKey ?? new Map();
    this.functions = new Set(
      topology ? topology.nodes.flatMap((node) => node.functions ?? []) : STANDARD_FUNCTIONS,
    );
    topology?.nodes.forEach((node, index) => {
      const only = [index];
      this.byKey.set(`name ${node.name}`, only);
      if (node.kind !== 'host') return;
      this.byKey.set(`mac ${parseMac(node.mac!)}`, only).set(`ip ${parseIp(node.ip!)}`, only);
    });
    for (const item of policy.items) if (item.kind === 'set') this.define(item);
    for (const { name } of this.definitions.values()) this.namedSet(name);
  }

  isFunction(name: string): boolean {
    return (
      this.functions.has(name) && !this.definitions.has(name) && !this.byKey.has(`name ${name}`)
    );
  }

  isSet(name: string): boolean {
    return this.definitions.has(name);
  }

  /** Without a topology, a predefined set is one location that stands for an unknown number. */
  predefinedKind(location: number): string | undefined {
    const reference = this.unknowns[location];
    return reference?.kind === 'name' ? predefined(reference.text) : undefined;
  }

  nameOf(location: number): string {
    const reference = this.unknowns[location];
    if (reference && reference.kind !== 'name') return reference.text;
    return printName(reference?.text ?? this.topology!.nodes[location].name);
  }

  locations(expression: SetExpression): Locations {
    if (expression.kind !== 'members') return this.reference(expression);
    if (!this.inBraces.has(expression)) {
      const members = expression.members.map((member) => this.locations(member));
      this.inBraces.set(expression, this.union(members, expression));
    }
    return this.inBraces.get(expression);
  }

  private union(sets: Locations[], span: Span): Locations {
    const distinct = [...new Set(sets)];
    if (this.members > MAX_SET_MEMBERS || !distinct.every((set) => set !== undefined))
      return undefined;
    if (distinct.length === 1) return distinct[0];
    const union = new Set<number>();
    for (const set of distinct) {
      if ((this.members += set.length) > MAX_SET_MEMBERS) {
        this.reporter.error(
          span,
          `the sets of a policy can hold at most ${formatCount(MAX_SET_MEMBERS)} members in all, counting those of the sets inside them`,
        );
        return undefined;
      }
      for (const location of set) union.add(location);
    }
    return [...union];
  }

  private define(definition: SetDefinition): void {
    const { name } = definition;
    const earlier = this.definitions.get(name.text);
    const shown = printName(name.text);
    if (earlier) {
      const { line } = this.reporter.position(earlier.from);
      this.reporter.error(name, `the set ${shown} is already defined on line ${line}`);
    } else if (this.byKey.has(`name ${name.text}`)) {
      this.reporter.error(name, `${shown} is a node of the topology; give the set another name`);
    } else {
      this.definitions.set(name.text, definition);
    }
  }

  private namedSet(name: Name): Locations {
    if (this.resolved.has(name.text)) return this.resolved.get(name.text);
    if (this.resolving.has(name.text) || this.resolving.size >= MAX_NESTING) {
      const how = this.resolving.has(name.text) ? 'itself' : `more than ${MAX_NESTING} other sets`;
      this.reporter.error(name, `the set ${printName(name.text)} is defined through ${how}`);
      return undefined;
    }
    this.resolving.add(name.text);
    const locations = this.locations(flattened(this.definitions.get(name.text)!.value));
    this.resolving.delete(name.text);
    this.resolved.set(name.text, locations);
    return locations;
  }

  private reference(reference: Reference): Locations {
    if (reference.kind === 'name' && this.definitions.has(reference.text))
      return this.namedSet(reference);
    const key = `${reference.kind} ${reference.kind === 'name' ? reference.text : reference.address}`;
    if (reference.kind === 'name' && this.policy.brokenNames.has(reference.text))
      return this.byKey.get(key);
    if (!this.topology) {
      const only = getOrCreate(this.unknownByKey, key, () => [this.unknowns.push(reference) - 1]);
      this.byKey.set(key, only);
      return only;
    }
    const found = this.byKey.get(key) ?? this.search(reference, this.topology);
    if (found) this.byKey.set(key, found);
    else if (!this.reporter.isFull('error'))
      this.reporter.error(reference, ...this.whyUnknown(reference, this.topology));
    return found;
  }

  private search(reference: Reference, { nodes }: Topology): Locations {
    if (reference.kind === 'name') {
      const kind = predefined(reference.text);
      return kind === undefined
        ? undefined
        : [...nodes.keys()].filter((index) => nodes[index].kind === kind);
    }
    const owner = nodes.findIndex((node) => {
      const subnet =
        reference.kind === 'ip' && node.kind === 'host' && parsePrefix(node.subnet ?? '');
      return subnet && subnet.low <= reference.address && reference.address <= subnet.high;
    });
    return owner < 0 ? undefined : [owner];
  }

  private whyUnknown(reference: Reference, { nodes }: Topology): [string, Fix[]?] {
    if (reference.kind !== 'name') return [`no host has the address ${reference.text}`];
    const { text } = reference;
    const shown = this.reporter.excerpt(reference);
    if (this.functions.has(text)) return [`${shown} is a function, and a set holds only locations`];
    if (STANDARD_FUNCTIONS.includes(text)) {
      return [`no node offers the function ${shown}; add it to a node's functions in the topology`];
    }
    const known = [
      ...this.definitions.keys(),
      ...this.functions,
      ...nodes.map((node) => node.name),
      ...Object.keys(PREDEFINED_SETS),
      'drop',
    ];
    const suggestion =
      nodes.find((node) => node.label === text)?.name ??
      nearest(text, known) ??
      (DROP_ELSEWHERE.test(text) ? 'drop' : undefined) ??
      // The first word of a label that was typed with its spaces.
      nodes.find((node) => node.label?.startsWith(`${text} `))?.name;
    const spelled = suggestion === 'drop' ? suggestion : suggestion && printName(suggestion);
    return [
      `there is no node, set or function called ${shown}${didYouMean(spelled)}`,
      replacement(reference, spelled),
    ];
  }
}

/** What other firewalls call it. */
const DROP_ELSEWHERE = /^(deny|block|reject|discard)$/i;

function predefined(name: string): string | undefined {
  const word = name.toLowerCase();
  return Object.hasOwn(PREDEFINED_SETS, word)
    ? PREDEFINED_SETS[word as keyof typeof PREDEFINED_SETS]
    : undefined;
}

/** Without inner braces, so that the depth of braces and the depth of definitions do not multiply. */
function flattened(expression: SetExpression): SetExpression {
  const references = (part: SetExpression): SetExpression[] =>
    part.kind === 'members' ? part.members.flatMap(references) : [part];
  return expression.kind === 'members'
    ? { ...expression, members: references(expression) }
    : expression;
}
