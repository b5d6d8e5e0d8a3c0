import { Fragment, type ReactNode } from 'react';
import type { HopReport, PacketReport, StepReport, TraceReport } from '@/lib/deploy/trace/report';
import { printTest } from '@/lib/deploy/trace/words';

const tagsOf = (ids: number[]): string => (ids.length === 0 ? 'none' : ids.join(' over '));

function describePacket(packet: PacketReport): string {
  return Object.entries(packet)
    .map(([field, value]) => printTest(field, value).replaceAll(' ', '\u00a0'))
    .join(', ');
}

function factsOf({ hops, packet, received }: TraceReport, index: number): [string, string][] {
  const { inPort, tags, changes } = hops[index];
  const before: HopReport | undefined = hops[index - 1];
  const [arriving, leaving] = [tagsOf(tags.in), tags.out && tagsOf(tags.out)];
  const facts: [string, string | false | null][] = [
    ['In', inPort !== undefined && `port ${inPort}, from ${before.function ?? before.node}`],
    ['Tag', leaving && leaving !== arriving ? `${arriving} → ${leaving}` : arriving],
    ...changes.map(({ field, from, to }): [string, string] => [field, `${from} → ${to}`]),
    ['Sent', index === 0 && describePacket(packet)],
    ['Received', index === hops.length - 1 && received && describePacket(received)],
  ];
  return facts.filter((fact): fact is [string, string] => !!fact[1]);
}

/** The text of the config, which may break after each comma. Its cookie is only for counting. */
function Rule({ text }: { text: string }): ReactNode {
  const [match, actions] = text.replace(/^cookie=\w+,/, '').split(/(?=actions=)/);
  const breakable = (part: string): ReactNode =>
    part.split(/(?<=,)/).map((piece, index) => (
      <Fragment key={index}>
        {piece}
        <wbr />
      </Fragment>
    ));
  return (
    <code className="font-mono text-xs">
      <span className={actions ? 'text-muted' : undefined}>{breakable(match)}</span>
      {actions && breakable(actions)}
    </code>
  );
}

function Step({ step: { part, effect, rule, drops } }: { step: StepReport }): ReactNode {
  return (
    <tr
      className={`border-t align-baseline wrap-anywhere *:py-1 *:pl-3 ${drops ? 'bg-bad-wash' : ''}`}
    >
      <th scope="row" className="w-34 font-normal text-muted">
        {part}
      </th>
      <td colSpan={rule ? 1 : 2} className={drops ? 'font-medium text-bad' : undefined}>
        {effect}
      </td>
      {rule && (
        <td className="pr-3">
          <Rule text={rule} />
        </td>
      )}
    </tr>
  );
}

/** What one node does with the packet, in order. */
export function HopDetail({ trace, current }: { trace: TraceReport; current: number }): ReactNode {
  const { node, steps } = trace.hops[current];
  return (
    <section
      aria-label="Hop"
      tabIndex={0}
      className="min-h-0 flex-1 overflow-y-auto text-sm figures"
    >
      <div className="flex items-baseline gap-4 px-3 py-1.5">
        <h3 aria-live="polite" className="max-w-1/3 shrink-0 font-semibold wrap-anywhere">
          Hop {current + 1} of {trace.hops.length}: {node}
        </h3>
        <dl className="flex min-w-0 flex-wrap gap-x-4">
          {factsOf(trace, current).map(([name, value]) => (
            <div key={name} className="flex min-w-0 gap-1.5">
              <dt className="shrink-0 text-muted">{name}</dt>
              <dd className="min-w-0 wrap-anywhere">{value}</dd>
            </div>
          ))}
        </dl>
      </div>
      <table aria-label="Steps" className="w-full table-fixed text-left">
        <colgroup>
          <col className="w-34" />
          <col className="w-[30%]" />
          <col />
        </colgroup>
        <tbody>
          {steps.map((step, index) => (
            <Step key={index} step={step} />
          ))}
        </tbody>
      </table>
    </section>
  );
}
