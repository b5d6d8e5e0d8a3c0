import { FileQuestionMark } from 'lucide-react';
import type { ReactNode } from 'react';
import { Dialog } from '@/components/ui/dialog';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { select } from '../../use-selection';
import { useWorkbench } from '../../use-workbench';
import { useShownPlan } from '../use-shown-plan';
import { ConfigFileView } from './config-file-view';
import { FileLinks } from './config-list';
import { useConfigFiles } from './use-config-files';

interface ConfigDialogProps {
  /** A node, or the two ends of a link. */
  nodes: string[];
  /** The name of the file to show. */
  name: string;
}

function Files({ nodes, name }: ConfigDialogProps): ReactNode {
  const { compiler } = useWorkbench();
  const plan = useShownPlan();
  const { data, error, retry } = useConfigFiles(plan, nodes);
  if (!plan && !compiler.busy) {
    return (
      <Empty icon={FileQuestionMark} title="No configs yet">
        They are written once the policy compiles.
      </Empty>
    );
  }
  if (error) return <Failed title="The configs did not load" error={error} retry={retry} />;
  if (!plan || !data) return <Loading>Loading the configs</Loading>;
  const shown = data
    .flatMap(({ node, files }) => files.map((file) => ({ node, file })))
    .find(({ file }) => file.name === name);
  return (
    <div className="grid h-full grid-cols-[15rem_minmax(0,1fr)] grid-rows-1">
      <nav aria-label="Files" className="overflow-y-auto border-r py-1.5">
        {data.map((own) => (
          <FileLinks key={own.node} {...own} isNamed={nodes.length > 1} current={name} />
        ))}
      </nav>
      {shown ? (
        <ConfigFileView key={`${plan.compilationId} ${name}`} plan={plan} {...shown} />
      ) : (
        <Empty icon={FileQuestionMark} title="This plan has no such file">
          The policy may have changed since the address was made.
        </Empty>
      )}
    </div>
  );
}

export function ConfigDialog(props: ConfigDialogProps): ReactNode {
  const { compiler, deployed } = useWorkbench();
  const revision = compiler.plan ? ` from revision ${compiler.plan.policyRevision}` : '';
  const around = deployed?.replan ? ', around the links that are down' : '';
  return (
    <Dialog
      wide
      title={`Configs of ${props.nodes.join(' and ')}`}
      description={`As compiled${revision}${around}. Each file loads unedited.`}
      onClose={() => select({ config: undefined })}
    >
      <div className="h-[min(38rem,calc(100dvh-10rem))] border-t">
        <Files {...props} />
      </div>
    </Dialog>
  );
}
