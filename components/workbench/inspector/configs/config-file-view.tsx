import { useQuery } from '@tanstack/react-query';
import { Check, Copy, Download, FileCode, SearchX } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import type { ConfigFile } from '@/lib/api/inspection';
import { formatCount } from '@/lib/common/words';
import { inspectApi, type PlanRef } from '@/components/client/inspect-api';
import { Button } from '@/components/ui/button';
import { Input } from '@/components/ui/fields';
import { plural } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { copyText } from './copy-text';
import { commandOf } from './kinds';
import { findLines, linesOf, type Line } from './lines';

/** Together they bound what is laid out at once, however large the file is. */
const PAGE_SIZE = 200;
const MAX_LINE_LENGTH = 1000;

function Lines({ lines, name }: { lines: Line[]; name: string }): ReactNode {
  const page = usePage(lines, PAGE_SIZE);
  const digits = String(page.items.at(-1)?.number).length;
  return (
    <>
      <div
        key={page.start}
        role="region"
        aria-label={name}
        tabIndex={0}
        className="min-h-0 flex-1 overflow-y-auto bg-canvas py-2 font-mono text-sm -outline-offset-2!"
        style={{ '--digits': `${digits}ch` } as object}
      >
        {/* The numbers are drawn by the style, so that a selection leaves them out. */}
        {page.items.map(({ number, text }) => (
          <div
            key={number}
            data-line={number}
            className="flex gap-3 px-3 before:w-(--digits) before:shrink-0 before:text-right before:text-muted before:content-[attr(data-line)] hover:bg-hover"
          >
            <code className="min-w-0 break-all whitespace-pre-wrap">
              {text.slice(0, MAX_LINE_LENGTH)}
              {text.length > MAX_LINE_LENGTH && (
                <i className="font-sans text-muted">
                  {' '}
                  … and {formatCount(text.length - MAX_LINE_LENGTH)} more characters
                </i>
              )}
            </code>
          </div>
        ))}
      </div>
      <div className="border-t empty:hidden">
        <Pager page={page} of="lines" />
      </div>
    </>
  );
}

function Text({ text, name, search }: { text: string; name: string; search: string }): ReactNode {
  const all = useMemo(() => linesOf(text), [text]);
  const found = useMemo(() => findLines(all, search), [all, search]);
  if (all.length === 0) return <Empty icon={FileCode} title="This file is empty" />;
  if (found.length === 0) return <Empty icon={SearchX} title="No line matches" />;
  return <Lines key={search} lines={found} name={name} />;
}

function formatBytes(bytes: number): string {
  if (bytes < 1e3) return plural(bytes, 'byte');
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

interface ConfigFileViewProps {
  plan: PlanRef;
  node: string;
  file: ConfigFile;
}

export function ConfigFileView({ plan, node, file }: ConfigFileViewProps): ReactNode {
  const { name } = file;
  const [search, setSearch] = useState('');
  const settledSearch = useDeferredValue(search);
  const [isCopied, setCopied] = useState<boolean>();
  const { data, error, refetch } = useQuery({
    queryKey: ['config-text', plan.compilationId, node, name],
    queryFn: () => inspectApi.configText(plan, node, name),
    staleTime: Infinity,
    gcTime: 0,
  });
  const command = commandOf(file);

  return (
    <div className="flex min-h-0 min-w-0 flex-col">
      <div className="flex h-11 shrink-0 items-center gap-2 border-b px-3">
        <h3 title={name} className="truncate font-mono text-sm font-medium">
          {name}
        </h3>
        <span className="flex-1 text-xs whitespace-nowrap text-muted figures">
          {formatBytes(file.bytes)}
        </span>
        <div className="w-48 shrink-0">
          <Input
            type="search"
            aria-label="Filter the lines"
            placeholder="Filter the lines"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        </div>
        <Button
          icon={isCopied ? Check : Copy}
          title="Copy the whole file"
          disabled={data === undefined}
          onClick={async () => setCopied(await copyText(data!))}
        >
          {isCopied ? 'Copied' : 'Copy'}
        </Button>
        <a
          href={inspectApi.configUrl(plan, node, name)}
          download={name}
          className="flex h-7 shrink-0 items-center gap-1.5 rounded-md bg-accent px-2.5 text-sm font-medium text-accent-ink outline-offset-1! hover:opacity-90"
        >
          <Download aria-hidden size={14} /> Download
        </a>
      </div>
      {isCopied === false && (
        <Notice severity="error">The browser would not copy it. Download the file instead.</Notice>
      )}
      {error ? (
        <Failed title="The file did not load" error={error} retry={refetch} />
      ) : data === undefined ? (
        <Loading>Loading the file</Loading>
      ) : (
        <Text text={data} name={name} search={settledSearch} />
      )}
      {command && (
        <p className="shrink-0 border-t px-3 py-2 text-sm wrap-anywhere text-muted">
          Load it with <code className="ml-1 font-mono text-ink select-all">{command}</code>
        </p>
      )}
    </div>
  );
}
