import { Check, Circle, CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Example } from '@/lib/api/types';
import { DOTTED, Thumbnail } from '@/components/home/thumbnail';
import { Button, Spinner } from '@/components/ui/button';
import { PageMessage } from '@/components/ui/page-message';
import { Notice } from '@/components/ui/states';
import { stepsOf, type Step } from './launch';
import { useLaunch } from './use-launch';

const STEPS: Record<Step, { title: string; failure: string }> = {
  tenants: { title: 'Delegate to the tenants', failure: 'The tenants were not set up.' },
  compile: { title: 'Compile the policy', failure: 'The policy was not compiled.' },
  deploy: { title: 'Deploy to the simulator', failure: 'The policy was not deployed.' },
  traffic: { title: 'Start the traffic', failure: 'The traffic did not start.' },
};

const MARKS = {
  done: <Check aria-hidden size={14} className="text-good" />,
  'under way': <Spinner />,
  failed: <CircleAlert aria-hidden size={14} className="text-bad" />,
  waiting: <Circle aria-hidden size={14} className="text-wire" />,
};

export function LaunchScreen(props: { networkId: string; example: Example }): ReactNode {
  const { example } = props;
  const { step, error, retry, leave } = useLaunch(props.networkId, example);
  const steps = stepsOf(example);

  function stateOf(each: Step): keyof typeof MARKS {
    if (each === step) return error ? 'failed' : 'under way';
    return steps.indexOf(each) < steps.indexOf(step) ? 'done' : 'waiting';
  }

  return (
    <PageMessage>
      <div className="mx-auto mt-[14vh] w-md overflow-hidden rounded-xl border bg-panel shadow-sm">
        <div className={`h-44 border-b ${DOTTED}`}>
          <Thumbnail topology={example.topology} />
        </div>
        <div className="p-5">
          <h1 className="text-lg font-semibold">{example.title}</h1>
          <p className="text-muted">{example.description}</p>
          <ol aria-label="Starting the example" aria-live="polite" className="mt-4 grid gap-2">
            {steps.map((each) => (
              <li
                key={each}
                className={`flex items-center gap-2.5 ${each === step ? 'font-medium' : 'text-muted'}`}
              >
                {MARKS[stateOf(each)]}
                {STEPS[each].title}
                <span className="sr-only">: {stateOf(each)}</span>
              </li>
            ))}
          </ol>
        </div>
        {error && (
          <Notice severity="error">
            {STEPS[step].failure} {error.message}
          </Notice>
        )}
        <div className="flex justify-end gap-2 border-t px-5 py-3">
          <Button look={error ? 'plain' : 'quiet'} onClick={leave}>
            Open it as it is
          </Button>
          {error && (
            <Button autoFocus look="primary" onClick={retry}>
              Try again
            </Button>
          )}
        </div>
      </div>
    </PageMessage>
  );
}
