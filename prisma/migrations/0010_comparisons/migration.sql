ALTER TYPE "StudyKind" ADD VALUE 'comparison';

ALTER TABLE "Study" ADD COLUMN "alternative" TEXT,
ADD COLUMN "plan" BYTEA;
