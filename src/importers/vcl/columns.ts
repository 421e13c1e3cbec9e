import { decodeValue } from "./text.js";

/** How one column is read. */
export interface Column<Value> {
	/** Gives undefined for something that the column cannot hold. */
	read(bytes: string): Value | undefined;
	/** What NULL, or the lack of the column, comes to. Without it, a row must have a value. */
	otherwise?: Value;
}

const whole = (digits: string): number | undefined => (/^-?\d{1,10}$/.test(digits) ? Number(digits) : undefined);

/** A number that every row has. */
export const key: Column<number> = { read: whole };

/** A number, or null. */
export const optional: Column<number | null> = { read: whole, otherwise: null };

/** A number, with VCL's default for it. */
export const number = (otherwise: number): Column<number> => ({ read: whole, otherwise });

/** Text that every row has. */
export const name: Column<string> = { read: decodeValue };

/** Text, which is empty for NULL. */
export const text: Column<string> = { read: decodeValue, otherwise: "" };

/** What is hashed rather than read, in hex. */
export const bytes: Column<string> = { read: (raw) => Buffer.from(raw, "latin1").toString("hex"), otherwise: "" };
