export const MAX_FILE_BYTES = 32_000_000;

/** YAML takes many times as long to parse as the other formats. */
export const MAX_YAML_BYTES = 1_000_000;

/** Of JSON and YAML values, XML elements, GML lists and DOT subgraphs. */
export const MAX_NESTING = 64;

/** In CSV, SNDlib's native form and Repetita. A spreadsheet has up to 1,048,576 rows. */
export const MAX_LINES = 1_100_000;
export const MAX_LINE_LENGTH = 100_000;

/** Of a CSV file. */
export const MAX_CELLS = 2_000_000;
/** Each link listed both ways, under a header and its titles. More could never be imported. */
export const MAX_ROWS = 200_020;

export const MAX_DEMANDS = 100_000;

export const MAX_NAME_LENGTH = 256;

/** For one function. The length is the most that Linux's string match takes. */
export const MAX_TEXTS = 1000;
export const MAX_TEXT_BYTES = 128;
