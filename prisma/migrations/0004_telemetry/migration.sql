-- Samples of the earlier shape lack drops, and are at most ten minutes' worth.
DELETE FROM "Sample";

ALTER TABLE "Sample"
    DROP CONSTRAINT "Sample_pkey",
    ADD COLUMN "step" INTEGER NOT NULL,
    ADD COLUMN "entries" INTEGER NOT NULL,
    ADD CONSTRAINT "Sample_pkey" PRIMARY KEY ("networkId","step","at");

CREATE TABLE "Alert" (
    "id" SERIAL NOT NULL,
    "networkId" UUID NOT NULL,
    "raisedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "clearedAt" TIMESTAMPTZ(3),
    "document" BYTEA NOT NULL,

    CONSTRAINT "Alert_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Alert_networkId_idx" ON "Alert"("networkId");

ALTER TABLE "Alert" ADD CONSTRAINT "Alert_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;
