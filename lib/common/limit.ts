/** Input has passed a stated limit. The message says which; whoever catches it adds the place. */
export class LimitExceeded extends Error {}
