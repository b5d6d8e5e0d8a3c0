import { FileCode } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { InlineFailed, InlineLoading, Remark, ROW_BUTTON, Section } from '../facts';
import { SelectionLink } from '../selection-link';
import { useShownPlan } from '../use-shown-plan';
import { titleOf } from './kinds';
import { useConfigFiles, type NodeFiles } from './use-config-files';

const PAGE_SIZE = 12;

interface FileLinksProps extends NodeFiles {
  /** Whether to say whose files they are. */
  isNamed: boolean;
  current?: string;
}

export function FileLinks({ node, files, isNamed, current }: FileLinksProps): ReactNode {
  const at = files.findIndex(({ name }) => name === current);
  const page = usePage(files, PAGE_SIZE, at);
  return (
    <>
      {isNamed && <p className="truncate px-3 pt-1.5 pb-0.5 text-xs text-muted">{node}</p>}
      {files.length === 0 && <Remark>It needs no config.</Remark>}
      <ul aria-label={`Configs of ${node}`}>
        {page.items.map((file) => (
          <li key={file.name}>
            <SelectionLink
              to={{ config: file.name }}
              title={file.name}
              aria-current={file.name === current}
              className={`${ROW_BUTTON} aria-current:bg-accent-wash aria-current:font-medium aria-current:shadow-[inset_2px_0_var(--accent)]`}
            >
              <FileCode aria-hidden size={14} className="shrink-0 text-muted" />
              <span className="flex-1 truncate">{titleOf(file)}</span>{' '}
              <span className="shrink-0 text-xs font-normal text-muted figures">
                {plural(file.lines, 'line')}
              </span>
            </SelectionLink>
          </li>
        ))}
      </ul>
      <Pager page={page} of="files" />
    </>
  );
}

function Files({ nodes }: { nodes: string[] }): ReactNode {
  const plan = useShownPlan();
  const { data, error, retry } = useConfigFiles(plan, nodes);
  if (!plan) return <Remark>They are listed once the policy compiles.</Remark>;
  if (error) return <InlineFailed error={error} retry={retry} />;
  if (!data) return <InlineLoading>Loading the configs</InlineLoading>;
  return data.map((own) => <FileLinks key={own.node} {...own} isNamed={nodes.length > 1} />);
}

/** The files of a node, or of both ends of a link. */
export function ConfigList({ nodes }: { nodes: string[] }): ReactNode {
  return (
    <Section label="Configs">
      <Files nodes={nodes} />
    </Section>
  );
}
