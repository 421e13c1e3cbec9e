import { isUtf8 } from "node:buffer";
import type { Auth } from "../../auth/auth.js";
import { Callers } from "../../auth/callers.js";
import { reasonOf } from "../../auth/methods/methods.js";
import { splitLogin } from "../../auth/qualified-login.js";
import type { User } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { OPERATOR } from "../../lab/manage/authority.js";
import type { Services } from "../../web/services.js";
import type { Http } from "../../web/visit.js";
import { Fault } from "./values.js";

const callersBySite = new WeakMap<Auth, Callers>();

/** The same for every cause, so that it tells neither who has an account nor whose password was right. */
const denied = (): Fault => new Fault("denied", "Access denied");

/** Refuses any version of the API but the second. */
export function checkVersion(http: Http): void {
	const version = http.req.header("X-APIVERSION");
	if (version === "2") return;
	throw new Fault(version === "1" ? "oldVersion" : "unknownVersion", "Send the header “X-APIVERSION: 2”.");
}

/** Finds whom a call is from. Its headers are checked in VCL's order. */
export async function identifyCaller(http: Http, services: Services, address: string): Promise<User> {
	const { login, affiliation: name } = splitLogin(headerText(http, "X-User"));
	const affiliation = services.lab.as(OPERATOR).directory.affiliationCalled(name);
	const secret = headerText(http, "X-Pass");
	if (login === "" || !affiliation || secret === "") throw denied();
	checkVersion(http);
	try {
		const account = { login, affiliationId: affiliation.id };
		return await callersOf(services).identify(account, secret, { address, userAgent: "" });
	} catch (error) {
		throw error instanceof CarrelError ? faultFor(error, services, address) : error;
	}
}

function faultFor(error: CarrelError, { log }: Services, address: string): Fault {
	const level = error.code === "method-down" ? "error" : "info";
	log[level]({ address, code: error.code, reason: reasonOf(error) }, "An XML-RPC caller was refused");
	switch (error.code) {
		case "method-down":
			return new Fault("directoryDown", `${error.entry.title}.`);
		case "no-such-method":
			return new Fault("noPasswordMethod", "This affiliation signs in at another site. Send an API token as X-Pass.");
		default:
			return denied();
	}
}

/** Some clients send a header in UTF-8, and others in Latin-1, which is how it has been read. */
function headerText(http: Http, name: string): string {
	const bytes = Buffer.from(http.req.header(name) ?? "", "latin1");
	return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

function callersOf({ auth, clock, settings }: Services): Callers {
	const callers = callersBySite.get(auth) ?? new Callers(auth, clock, settings.sign_in);
	callersBySite.set(auth, callers);
	return callers;
}
