import { useMemo, useState, type SVGAttributes } from 'react';
import type { ProductGraphView } from '@/lib/pipeline/views';
import { useShowOnMap } from '../use-spotlight';
import { chosenMarks, marksOf, spotlightOf, type Marks, type Part } from './marks';

export interface Look {
  chosen: boolean;
  marked: boolean;
  /** Something else is marked. */
  faded: boolean;
}

/** What the three pictures share. */
export interface Marking {
  graph: ProductGraphView;
  part: Part | undefined;
  marks: Marks | undefined;
  lookOf(kind: Part['kind'], ...indexes: number[]): Look;
  /** Makes an element of a picture stand for a part. */
  standFor(kind: Part['kind'], index: number): SVGAttributes<SVGElement>;
  focus(part: Part | undefined): void;
}

type Held = { graph: ProductGraphView; part: Part } | undefined;

export function useMarking(graph: ProductGraphView): Marking {
  const [hovered, setHovered] = useState<Held>();
  const [focused, setFocused] = useState<Held>();
  // The indexes of an earlier graph mean nothing in this one.
  const part = [hovered, focused].find((held) => held?.graph === graph)?.part;
  const chosen = useMemo(() => chosenMarks(graph), [graph]);
  const marks = useMemo(() => part && marksOf(graph, part), [graph, part]);
  useShowOnMap(marks && spotlightOf(graph, marks));

  const isMarked = (kind: Part['kind'], index: number): boolean => !!marks?.[kind].has(index);
  return {
    graph,
    part,
    marks,
    lookOf(kind, ...indexes) {
      const marked = indexes.some((index) => isMarked(kind, index));
      return {
        chosen: indexes.some((index) => chosen[kind].has(index)),
        marked,
        faded: !!marks && !marked,
      };
    },
    standFor: (kind, index) => ({
      onPointerEnter: () => setHovered({ graph, part: { kind, index } }),
      onPointerLeave: () => setHovered(undefined),
      ...{ 'data-part': `${kind} ${index}`, 'data-marked': isMarked(kind, index) || undefined },
    }),
    focus(next) {
      setFocused(next && { graph, part: next });
      if (next) setHovered(undefined);
    },
  };
}
