ALTER TABLE "DeploymentVersion" ADD COLUMN "tuning" BYTEA,
ADD COLUMN "unsettled" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN "composition" BYTEA;

CREATE TABLE "AllocationSample" (
    "networkId" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "entries" INTEGER NOT NULL,
    "document" BYTEA NOT NULL,

    CONSTRAINT "AllocationSample_pkey" PRIMARY KEY ("networkId","at")
);

ALTER TABLE "AllocationSample" ADD CONSTRAINT "AllocationSample_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;
