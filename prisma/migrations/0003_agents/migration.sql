CREATE TABLE "Agent" (
    "id" UUID NOT NULL,
    "networkId" UUID NOT NULL,
    "nodes" BYTEA NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "credentialHash" TEXT,
    "revokedAt" TIMESTAMPTZ(3),
    "gatewayId" UUID,
    "connectionId" UUID,
    "lastSeenAt" TIMESTAMPTZ(3),
    "report" BYTEA,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Agent_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "Agent_tokenHash_key" ON "Agent"("tokenHash");

CREATE UNIQUE INDEX "Agent_credentialHash_key" ON "Agent"("credentialHash");

CREATE INDEX "Agent_networkId_idx" ON "Agent"("networkId");

ALTER TABLE "Agent" ADD CONSTRAINT "Agent_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;
