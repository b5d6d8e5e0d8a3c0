import type { z } from 'zod';

/** By status. Null is an answer with no body. */
export type Answers = Partial<Record<200 | 201 | 202 | 204, z.ZodType | null>>;

/** One method of one path. Requests are checked with it, and the OpenAPI document is made of it. */
export interface Operation<Query = unknown, Body = unknown, A extends Answers = Answers> {
  /** What a generated client calls it. */
  id: string;
  summary: string;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  answers: A;
  /** It serves the dashboard, and any release may change it. */
  unstable?: true;
}

export interface Endpoint extends Operation {
  needsAccount: boolean;
}

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export type Method = (typeof METHODS)[number];
