ALTER TABLE "Compilation" ADD COLUMN "forTenants" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "CompilationOutput" ADD COLUMN "composition" BYTEA;

CREATE TABLE "DelegationTree" (
    "networkId" UUID NOT NULL,
    "stance" BYTEA,
    "stanceVersion" INTEGER NOT NULL DEFAULT 0,
    "version" INTEGER NOT NULL DEFAULT 0,
    "composition" BYTEA,
    "compositionVersion" INTEGER NOT NULL DEFAULT 0,
    "topologyRevision" INTEGER,
    "policyRevision" INTEGER,
    "composedVersion" INTEGER NOT NULL DEFAULT 0,
    "composedFor" TEXT,
    "liveVersion" INTEGER NOT NULL DEFAULT 0,
    "settledFor" TEXT,
    "retryAt" TIMESTAMPTZ(3),
    "unfit" TEXT,
    "problem" TEXT,

    CONSTRAINT "DelegationTree_pkey" PRIMARY KEY ("networkId")
);

CREATE TABLE "Delegation" (
    "id" UUID NOT NULL,
    "sequence" SERIAL NOT NULL,
    "networkId" UUID NOT NULL,
    "parentId" UUID,
    "name" TEXT NOT NULL,
    "ownerId" UUID,
    "grant" BYTEA NOT NULL,
    "refinement" BYTEA,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "changedIn" INTEGER NOT NULL,
    "stance" BYTEA,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Delegation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "DelegationNotice" (
    "id" SERIAL NOT NULL,
    "delegationId" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "text" TEXT NOT NULL,

    CONSTRAINT "DelegationNotice_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Proposal" (
    "id" UUID NOT NULL,
    "networkId" UUID NOT NULL,
    "actor" TEXT NOT NULL,
    "dryRun" BOOLEAN NOT NULL,
    "change" BYTEA NOT NULL,
    "taken" BOOLEAN NOT NULL DEFAULT false,
    "answer" BYTEA,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Proposal_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "Delegation_networkId_name_key" ON "Delegation"("networkId", "name");

CREATE INDEX "Delegation_parentId_idx" ON "Delegation"("parentId");

CREATE INDEX "Delegation_ownerId_idx" ON "Delegation"("ownerId");

CREATE INDEX "DelegationNotice_delegationId_id_idx" ON "DelegationNotice"("delegationId", "id");

ALTER TABLE "DelegationTree" ADD CONSTRAINT "DelegationTree_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Delegation" ADD CONSTRAINT "Delegation_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Delegation" ADD CONSTRAINT "Delegation_parentId_fkey" FOREIGN KEY ("parentId") REFERENCES "Delegation"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Delegation" ADD CONSTRAINT "Delegation_ownerId_fkey" FOREIGN KEY ("ownerId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "DelegationNotice" ADD CONSTRAINT "DelegationNotice_delegationId_fkey" FOREIGN KEY ("delegationId") REFERENCES "Delegation"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Proposal" ADD CONSTRAINT "Proposal_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;
