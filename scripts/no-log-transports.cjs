// Takes the place of thread-stream in the pages' build. pino loads it only to offer transports.
module.exports = function ThreadStream() {
  throw new Error("pino's transports are left out of this build");
};
