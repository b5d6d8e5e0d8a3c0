ALTER TABLE "PolicyRevision" ADD COLUMN "author" TEXT;
