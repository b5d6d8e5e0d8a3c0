// The meaning of a policy, written to be obvious. It has its own trees, and shares nothing with lib/.

/** A packet has only the fields of its protocols, so a test of any other fails. */
export function matches(predicate, packet) {
  switch (predicate.op) {
    case 'true':
      return true;
    case 'and':
      return predicate.parts.every((part) => matches(part, packet));
    case 'or':
      return predicate.parts.some((part) => matches(part, packet));
    case 'not':
      return !matches(predicate.of, packet);
    case 'contains':
      return packet.payload !== undefined && packet.payload.includes(predicate.text);
    default: {
      const value = packet[predicate.field];
      const among = predicate.ranges.some(([low, high]) => low <= value && value <= high);
      return value !== undefined && among === (predicate.op === '=');
    }
  }
}

/** `path` is a list of `{ at, functions }`. An event is arriving at a location, or a function there. */
export function allows(expression, path) {
  const events = path.flatMap(({ at, functions }) => [
    { at },
    ...functions.map((applied) => ({ at, applied })),
  ]);

  /** Where the expression can stop, from a place `[index, may share the location before it]`. */
  function ends(part, [index, shares]) {
    const places = [];
    switch (part.op) {
      case 'at': {
        const fits = (event) => event && (!part.names || part.names.includes(event.at));
        const starts = [
          ...(shares && fits(events[index - 1]) ? [index] : []),
          ...(fits(events[index]) ? [index + 1] : []),
        ];
        for (let end of starts) {
          places.push([end, end === index ? shares : true]);
          while (events[end]?.applied) places.push([++end, true]);
        }
        return places;
      }
      case 'apply': {
        const at = events[index] && !events[index].applied ? index + 1 : index;
        return events[at]?.applied === part.name ? [[at + 1, true]] : [];
      }
      case 'seq':
        return part.parts.reduce(
          (from, next) => distinct(from.flatMap((place) => ends(next, place))),
          [[index, shares]],
        );
      case 'alt':
        return part.parts.flatMap((branch) => ends(branch, [index, shares]));
      case '?':
        return [[index, shares], ...ends(part.of, [index, shares])];
      case '+':
        return ends({ op: 'seq', parts: [part.of, { op: '*', of: part.of }] }, [index, shares]);
      case '*':
        for (let reached = [[index, shares]]; ;) {
          const more = distinct([...reached, ...reached.flatMap((place) => ends(part.of, place))]);
          if (more.length === reached.length) return more;
          reached = more;
        }
      case '!': {
        const matched = ends(part.of, [index, false]).map(([end]) => end);
        for (let end = index; end <= events.length; end++) {
          const splitsArrivalFromFunction =
            end > index && !events[end - 1].applied && events[end]?.applied;
          if (!matched.includes(end) && !splitsArrivalFromFunction) places.push([end, false]);
        }
        return places;
      }
    }
  }
  return ends(expression, [0, false]).some(([end]) => end === events.length);
}

function distinct(places) {
  return [...new Map(places.map((place) => [place.join(), place])).values()];
}

/** The first statement that matches, with a loop's path put between its two hosts. */
export function handler(statements, src, dst, packet) {
  const statement = statements.find(
    ({ predicate, pairs }) =>
      matches(predicate, packet) && (!pairs || pairs.some(([s, d]) => s === src && d === dst)),
  );
  if (!statement?.pairs) return statement;
  const bind = (part) => ({
    ...part,
    names: part.names?.map((name) => ({ s: src, d: dst })[name] ?? name),
    parts: part.parts?.map(bind),
    of: part.of && bind(part.of),
  });
  const ends = [src, dst].map((name) => ({ op: 'at', names: [name] }));
  return { ...statement, path: { op: 'seq', parts: [ends[0], bind(statement.path), ends[1]] } };
}
