/** In UTF-16 code units. */
export const MAX_POLICY_LENGTH = 16_000_000;

/** Brackets and negations inside one another, and sets defined through sets. */
export const MAX_NESTING = 200;

/** Over all sets, with the sets inside them spelled out. */
export const MAX_SET_MEMBERS = 10_000_000;

export const MAX_PAYLOAD_TEXTS = 1_000;

/** Of each severity. Past it, one line says that there are more. */
export const MAX_DIAGNOSTICS = 100;
