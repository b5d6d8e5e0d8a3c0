/** A request that the lab turns down. The message is for the user, and names the way out. */
export class LabError extends Error {}
