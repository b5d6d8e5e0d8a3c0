CREATE TYPE "CompilationState" AS ENUM ('queued', 'running', 'done', 'cancelled', 'failed');

CREATE TYPE "TargetKind" AS ENUM ('simulator', 'lab');

CREATE TYPE "DeploymentState" AS ENUM ('pending', 'applying', 'live', 'failed', 'superseded', 'withdrawing', 'withdrawn');

CREATE TYPE "TrafficState" AS ENUM ('starting', 'running', 'failed');

CREATE TYPE "ProcessKind" AS ENUM ('worker', 'deployer');

CREATE TABLE "Network" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "exampleId" TEXT,
    "topologyRevision" INTEGER NOT NULL DEFAULT 1,
    "policyRevision" INTEGER NOT NULL DEFAULT 1,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Network_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "TopologyRevision" (
    "networkId" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "document" BYTEA NOT NULL,
    "switches" INTEGER NOT NULL,
    "hosts" INTEGER NOT NULL,
    "middleboxes" INTEGER NOT NULL,
    "links" INTEGER NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "TopologyRevision_pkey" PRIMARY KEY ("networkId","revision")
);

CREATE TABLE "PolicyRevision" (
    "networkId" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "document" BYTEA NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "PolicyRevision_pkey" PRIMARY KEY ("networkId","revision")
);

CREATE TABLE "Compilation" (
    "id" UUID NOT NULL,
    "sequence" SERIAL NOT NULL,
    "networkId" UUID NOT NULL,
    "topologyRevision" INTEGER NOT NULL,
    "policyRevision" INTEGER NOT NULL,
    "objective" TEXT NOT NULL,
    "timeLimitSeconds" DOUBLE PRECISION NOT NULL,
    "gap" DOUBLE PRECISION NOT NULL,
    "keptFrom" UUID,
    "state" "CompilationState" NOT NULL DEFAULT 'queued',
    "progress" BYTEA,
    "report" BYTEA,
    "error" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Compilation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "CompilationOutput" (
    "compilationId" UUID NOT NULL,
    "plan" BYTEA NOT NULL,
    "configs" BYTEA NOT NULL,

    CONSTRAINT "CompilationOutput_pkey" PRIMARY KEY ("compilationId")
);

CREATE TABLE "Deployment" (
    "id" UUID NOT NULL,
    "sequence" SERIAL NOT NULL,
    "networkId" UUID NOT NULL,
    "compilationId" UUID NOT NULL,
    "target" "TargetKind" NOT NULL,
    "state" "DeploymentState" NOT NULL DEFAULT 'pending',
    "error" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Deployment_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Traffic" (
    "id" UUID NOT NULL,
    "sequence" SERIAL NOT NULL,
    "networkId" UUID NOT NULL,
    "document" BYTEA NOT NULL,
    "state" "TrafficState" NOT NULL DEFAULT 'starting',
    "error" TEXT,

    CONSTRAINT "Traffic_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Sample" (
    "networkId" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "document" BYTEA NOT NULL,

    CONSTRAINT "Sample_pkey" PRIMARY KEY ("networkId","at")
);

CREATE TABLE "Process" (
    "id" UUID NOT NULL,
    "kind" "ProcessKind" NOT NULL,
    "labNeeds" TEXT[],

    CONSTRAINT "Process_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "socket_io_attachments" (
    "id" BIGSERIAL NOT NULL,
    "created_at" TIMESTAMPTZ(6) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "payload" BYTEA NOT NULL,

    CONSTRAINT "socket_io_attachments_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Compilation_networkId_sequence_idx" ON "Compilation"("networkId", "sequence");

CREATE INDEX "Compilation_keptFrom_idx" ON "Compilation"("keptFrom");

CREATE INDEX "Compilation_state_idx" ON "Compilation"("state");

CREATE INDEX "Deployment_networkId_sequence_idx" ON "Deployment"("networkId", "sequence");

CREATE INDEX "Deployment_compilationId_idx" ON "Deployment"("compilationId");

CREATE INDEX "Deployment_state_idx" ON "Deployment"("state");

CREATE INDEX "Traffic_networkId_idx" ON "Traffic"("networkId");

ALTER TABLE "TopologyRevision" ADD CONSTRAINT "TopologyRevision_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "PolicyRevision" ADD CONSTRAINT "PolicyRevision_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Compilation" ADD CONSTRAINT "Compilation_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Compilation" ADD CONSTRAINT "Compilation_networkId_topologyRevision_fkey" FOREIGN KEY ("networkId", "topologyRevision") REFERENCES "TopologyRevision"("networkId", "revision") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Compilation" ADD CONSTRAINT "Compilation_networkId_policyRevision_fkey" FOREIGN KEY ("networkId", "policyRevision") REFERENCES "PolicyRevision"("networkId", "revision") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Compilation" ADD CONSTRAINT "Compilation_keptFrom_fkey" FOREIGN KEY ("keptFrom") REFERENCES "Compilation"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "CompilationOutput" ADD CONSTRAINT "CompilationOutput_compilationId_fkey" FOREIGN KEY ("compilationId") REFERENCES "Compilation"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Deployment" ADD CONSTRAINT "Deployment_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Deployment" ADD CONSTRAINT "Deployment_compilationId_fkey" FOREIGN KEY ("compilationId") REFERENCES "Compilation"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Traffic" ADD CONSTRAINT "Traffic_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Sample" ADD CONSTRAINT "Sample_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

