ALTER TABLE "DeploymentVersion" ADD COLUMN "ledger" BYTEA;
