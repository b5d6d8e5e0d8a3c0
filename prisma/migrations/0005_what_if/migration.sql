CREATE TYPE "StudyKind" AS ENUM ('whatIf', 'preview');

CREATE TYPE "StudyState" AS ENUM ('queued', 'running', 'done', 'failed');

CREATE TABLE "Study" (
    "id" UUID NOT NULL,
    "compilationId" UUID NOT NULL,
    "kind" "StudyKind" NOT NULL,
    "timeLimitSeconds" DOUBLE PRECISION NOT NULL,
    "deploymentId" UUID,
    "downLinks" INTEGER[] DEFAULT ARRAY[]::INTEGER[],
    "state" "StudyState" NOT NULL DEFAULT 'queued',
    "result" BYTEA,
    "error" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Study_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Study_compilationId_idx" ON "Study"("compilationId");

CREATE INDEX "Study_state_idx" ON "Study"("state");

ALTER TABLE "Study" ADD CONSTRAINT "Study_compilationId_fkey" FOREIGN KEY ("compilationId") REFERENCES "Compilation"("id") ON DELETE CASCADE ON UPDATE CASCADE;
