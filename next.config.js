/** @type {import('next').NextConfig} */
export default {
  distDir: process.env.MERLIN_NEXT_DIR || '.next',
  outputFileTracingRoot: import.meta.dirname,
  poweredByHeader: false,
  agentRules: false,
  images: { unoptimized: true },
  allowedDevOrigins: ['127.0.0.1'],
  // `npm test` checks the types. Next.js rewrites any tsconfig that does not extend another.
  typescript: { ignoreBuildErrors: true, tsconfigPath: 'tsconfig.next.json' },
};
