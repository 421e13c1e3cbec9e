import { MEGABYTE } from "../sizes.js";

/** The largest file that an import takes. */
export const MOST_FILE_BYTES: number = 5 * MEGABYTE;

/** The most that a zipped spreadsheet may unpack to. */
export const MOST_UNPACKED_BYTES: number = 40 * MEGABYTE;

/** The most people or computers in one file. */
export const MOST_ROWS: number = 50_000;

/** The largest logo. Every user loads it. */
export const MOST_LOGO_BYTES: number = 256 * 1024;
