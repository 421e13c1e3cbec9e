import type { User } from "../../db/schema/index.js";
import { writeInTurn } from "../../db/write-queue.js";
import { CarrelError, messageOf } from "../../errors/carrel-error.js";
import { OPERATOR } from "../../lab/manage/authority.js";
import { requestId } from "../../web/headers.js";
import { readBody } from "../../web/request-fields.js";
import type { Services } from "../../web/services.js";
import { clientOf, type Http, peerOf } from "../../web/visit.js";
import { checkVersion, identifyCaller } from "./caller.js";
import { type Call, Declined } from "./method.js";
import { listAffiliations } from "./methods/basics.js";
import { isReading, methodNamed } from "./methods/index.js";
import { readCall } from "./read-call.js";
import { Fault, type Value } from "./values.js";
import { writeReply } from "./write-reply.js";

/** Enough to add some ten thousand users to a group in one call. */
const MOST_BYTES = 2 ** 20;
/** What is read from someone who has not said who they are. */
const MOST_ANONYMOUS_BYTES = 4096;
/** More than any method takes. PHP drops those that are left over, too. */
const MOST_PARAMETERS = 20;

/** What has been found out about a request so far, for the log. It holds no argument and no header. */
interface Facts {
	user?: User;
	method?: string;
}

/** Answers a call to VCL's API. A fault has the status 200 too, as XML-RPC has it. */
export async function serveXmlRpc(http: Http, services: Services): Promise<Response> {
	const headers = { ...services.mount.headers, "Content-Type": "text/xml; charset=utf-8" };
	if (http.req.method !== "POST") {
		return http.body(writeReply(new Fault("notACall", "Send a call with POST.")), 405, { ...headers, Allow: "POST" });
	}
	const facts: Facts = {};
	const reply = await answer(http, services, facts).catch((error: unknown) => replyTo(error, services, facts));
	const fault = reply instanceof Fault ? reply.code : undefined;
	services.log.debug({ user: facts.user?.id, method: facts.method, fault }, "Answered an XML-RPC call");
	return http.body(writeReply(reply), 200, headers);
}

async function answer(http: Http, services: Services, facts: Facts): Promise<Value> {
	const { lab, settings, clock, gateway, mount } = services;
	const [peer, address] = [peerOf(http), clientOf(http, services)];
	services.rates.count(address);
	if (!mount.isConfidential(peer, http.req.raw.headers)) {
		throw new Fault("notHttps", "Calls need HTTPS. Behind a proxy, check public_url and trusted_proxies.");
	}
	if (http.req.query("mode") === "xmlrpcaffiliations") {
		checkVersion(http);
		const { method } = readCall(await bodyOf(http, MOST_ANONYMOUS_BYTES));
		if (method === "XMLRPCaffiliations") return listAffiliations(lab.as(OPERATOR));
		throw new Fault("unknownMethod", "This address has only the method XMLRPCaffiliations.");
	}

	// Read first, so that nobody who is shut out meanwhile gets a call in by sending it slowly.
	const bytes = await bodyOf(http, MOST_BYTES);
	const user = await identifyCaller(http, services, address);
	facts.user = user;
	services.rates.count(user.id);
	const { method: name, parameters } = readCall(bytes);
	const method = methodNamed(name, parameters.length);
	facts.method = name;
	const home = new URL(mount.outward("/"), mount.publicOrigin ?? http.req.url);
	const call: Call = { lab, settings, clock, gateway, user, staff: lab.as(user), address, home };
	const perform = (): Value => method(call, ...parameters.slice(0, MOST_PARAMETERS));
	return isReading(name) ? perform() : writeInTurn(services.db, perform);
}

function bodyOf(http: Http, most: number): Promise<Buffer> {
	return readBody(http.req.raw, most, `A call can be up to ${most / 1024} KB long.`).catch((error: unknown) => {
		throw new Fault("notACall", messageOf(error));
	});
}

function replyTo(error: unknown, { log }: Services, { user, method }: Facts): Value | Fault {
	if (error instanceof Declined) return error.reply;
	if (error instanceof Fault) return error;
	const { code, message } = CarrelError.from(error);
	if (code === "too-fast") return new Fault("internal", message);
	const request = requestId();
	log.error({ request, user: user?.id, method, err: error }, "An XML-RPC call failed");
	const summary = `${code === "internal" ? "Something went wrong on our side." : message} Reference: ${request}`;
	if (user?.adminLevel !== "developer") return new Fault("internal", summary);
	return new Fault("internalInDetail", `${summary}\n${error instanceof Error ? error.stack : error}`);
}
