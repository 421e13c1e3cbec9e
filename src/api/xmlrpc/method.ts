import type { User } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { ErrorCode } from "../../errors/catalogue.js";
import type { Staff } from "../../lab/manage/staff.js";
import type { Services } from "../../web/services.js";
import type { Struct, Value } from "./values.js";

/** What a method is given, ahead of its arguments. */
export interface Call extends Pick<Services, "lab" | "settings" | "clock" | "gateway"> {
	user: User;
	staff: Staff;
	/** The caller's IP address. */
	address: string;
	/** The site's home page, as users reach it. */
	home: URL;
}

/** One of VCL's methods. Those of its parameters that have no default are required. */
export type Method = (call: Call, ...parameters: Value[]) => Value;

/** A method's refusal, which is a reply like any other and not a fault. */
export class Declined extends Error {
	readonly reply: Struct;

	constructor(errorcode: number, errormsg: string, more: Struct = {}) {
		super(errormsg);
		this.reply = { status: "error", errorcode, errormsg, ...more };
	}
}

/** The reply of a method that has done its work. */
export function success(members: Struct = {}): Struct {
	return { status: "success", ...members };
}

/** Ends a method with one of VCL's error codes. */
export function decline(code: number, message: string, more?: Struct): never {
	throw new Declined(code, message, more);
}

/** Asks something of the lab, and gives its refusals VCL's codes. Their messages stay. */
export function coded<Result>(codes: Partial<Record<ErrorCode | "other", number>>, work: () => Result): Result {
	try {
		return work();
	} catch (error) {
		if (!(error instanceof CarrelError)) throw error;
		const code = codes[error.code] ?? codes.other;
		throw code === undefined ? error : new Declined(code, error.message);
	}
}
