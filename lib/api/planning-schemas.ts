import { z } from 'zod';
import { DEFAULT_WHAT_IF_SECONDS } from '@/lib/pipeline/what-if/report';
import { newCompilation, newDeployment } from './schemas';

export const previewQuery = z.strictObject({ target: newDeployment.shape.target });

export const newWhatIf = z.strictObject({
  timeLimitSeconds: newCompilation.shape.timeLimitSeconds.unwrap().default(DEFAULT_WHAT_IF_SECONDS),
});
