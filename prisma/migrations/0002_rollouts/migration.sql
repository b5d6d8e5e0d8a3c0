ALTER TYPE "TargetKind" ADD VALUE 'live';

CREATE TYPE "DeploymentReason" AS ENUM ('deploy', 'return', 'failure', 'recovery');

CREATE TYPE "DriftRequest" AS ENUM ('check', 'repair');

ALTER TABLE "Network" ADD COLUMN "autoRepair" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Deployment"
    ADD COLUMN "reason" "DeploymentReason" NOT NULL DEFAULT 'deploy',
    ADD COLUMN "actor" TEXT NOT NULL DEFAULT 'operator',
    ADD COLUMN "step" TEXT,
    ADD COLUMN "devices" BYTEA,
    ADD COLUMN "replanId" UUID,
    ADD COLUMN "replan" BYTEA,
    ADD COLUMN "endedAt" TIMESTAMPTZ(3);

ALTER TABLE "Deployment" ALTER COLUMN "actor" DROP DEFAULT;

CREATE TABLE "DeploymentVersion" (
    "deploymentId" UUID NOT NULL,
    "configs" BYTEA NOT NULL,

    CONSTRAINT "DeploymentVersion_pkey" PRIMARY KEY ("deploymentId")
);

-- What was deployed before versions were stored ran as it was compiled.
INSERT INTO "DeploymentVersion" ("deploymentId", "configs")
SELECT d."id", o."configs" FROM "Deployment" d JOIN "CompilationOutput" o USING ("compilationId")
WHERE d."state" = 'live';

CREATE TABLE "DeviceStatus" (
    "networkId" UUID NOT NULL,
    "epoch" INTEGER NOT NULL DEFAULT 0,
    "cutLinks" INTEGER[] DEFAULT ARRAY[]::INTEGER[],
    "downLinks" INTEGER[] DEFAULT ARRAY[]::INTEGER[],
    "behind" BYTEA,
    "drift" BYTEA,
    "driftRequest" "DriftRequest",
    "driftRequests" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "DeviceStatus_pkey" PRIMARY KEY ("networkId")
);

CREATE TABLE "AuditEntry" (
    "id" SERIAL NOT NULL,
    "networkId" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "deploymentId" UUID,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "Deployment_replanId_key" ON "Deployment"("replanId");

CREATE INDEX "AuditEntry_networkId_id_idx" ON "AuditEntry"("networkId", "id");

ALTER TABLE "Deployment" ADD CONSTRAINT "Deployment_replanId_fkey" FOREIGN KEY ("replanId") REFERENCES "Compilation"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "DeploymentVersion" ADD CONSTRAINT "DeploymentVersion_deploymentId_fkey" FOREIGN KEY ("deploymentId") REFERENCES "Deployment"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "DeviceStatus" ADD CONSTRAINT "DeviceStatus_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "AuditEntry" ADD CONSTRAINT "AuditEntry_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;
