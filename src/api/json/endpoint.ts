import { z } from "zod";
import type { User } from "../../db/schema/index.js";
import { writeInTurn } from "../../db/write-queue.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { onlyOnce } from "../../lab/idempotency.js";
import { requestId } from "../../web/headers.js";
import type { Services } from "../../web/services.js";
import { clientOf, type Http } from "../../web/visit.js";
import { API_ROOT, DOCUMENT_PATH, REFERENCE_PATH } from "./addresses.js";
import { bodyOf, keyOf, queryOf } from "./input.js";
import { openApiDocument } from "./openapi.js";
import { problemOf } from "./problem.js";
import { type Call, type Route, statusOf } from "./route.js";
import { routesAt } from "./table.js";

/** One request, and what has been found out about it so far. */
class Exchange {
	readonly id = requestId();
	route: Route | undefined;
	user: User | undefined;

	constructor(
		private readonly http: Http,
		private readonly services: Services,
	) {}

	async answer(): Promise<Response> {
		const { http, services } = this;
		if ([API_ROOT, `${API_ROOT}/`].includes(http.req.path))
			return http.redirect(services.mount.outward(REFERENCE_PATH), 303);
		if (http.req.path === DOCUMENT_PATH) {
			services.rates.count(clientOf(http, services));
			this.#chosen([{ method: "GET" }]);
			return http.json(openApiDocument(this.absolute(API_ROOT)));
		}

		const { route, ids } = this.#chosen(routesAt(http.req.path.slice(API_ROOT.length)));
		this.route = route;
		const user = this.#authenticate(true);
		const query = queryOf(new URL(http.req.url), route);
		const body = await bodyOf(http.req.raw, route);
		const prepared = await route.prepare?.(this.#call(user, { ids, query, body }));
		// The token may have been revoked while a slow body was arriving.
		const perform = (): unknown =>
			this.#perform(route, this.#call(this.#authenticate(), { ids, query, body }), prepared);
		const reply = route.method === "GET" ? perform() : await writeInTurn(services.db, perform);
		const status = statusOf(route);
		return status === 204 ? http.body(null, status) : http.json(reply as object, status);
	}

	/** Logs an error, and answers with it. */
	refuse(error: CarrelError): Response {
		const { http, route, id } = this;
		const { log, clock } = this.services;
		const facts = {
			request: id,
			code: error.code,
			route: route?.name,
			user: this.user?.id,
			address: clientOf(http, this.services),
		};
		if (error.entry.status >= 500) log.error({ ...facts, err: error.cause ?? error }, error.entry.title);
		else log.info(facts, error.entry.title);

		if (error.code === "not-authenticated") http.header("WWW-Authenticate", "Bearer");
		if (error.code === "too-fast") http.header("Retry-After", "60");
		if (error.code === "database-busy") http.header("Retry-After", "1");
		const problem = problemOf(error, {
			route,
			requestId: id,
			reference: this.absolute(REFERENCE_PATH),
			now: clock.now(),
		});
		return http.body(JSON.stringify(problem), error.entry.status, { "Content-Type": "application/problem+json" });
	}

	absolute(address: string): string {
		const { mount } = this.services;
		return (mount.publicOrigin ?? new URL(this.http.req.url).origin) + mount.outward(address);
	}

	/** Of what there is at an address, that which takes the request's method. */
	#chosen<Candidate extends { method: string }>(candidates: Candidate[]): Candidate {
		if (candidates.length === 0) throw new CarrelError("not-found", "The API has no such address.");
		const method = this.http.req.method.replace("HEAD", "GET");
		const chosen = candidates.find((candidate) => candidate.method === method);
		if (chosen) return chosen;
		const allowed = candidates.map((candidate) => candidate.method.replace("GET", "GET, HEAD")).join(", ");
		this.http.header("Allow", allowed);
		throw new CarrelError("wrong-method", `It takes ${allowed}.`);
	}

	/** The cookie never counts, so no other site can have a browser call the API. */
	#authenticate(counts = false): User {
		const [, token = ""] = /^Bearer +(\S+)$/i.exec(this.http.req.header("Authorization") ?? "") ?? [];
		this.user = this.services.auth.apiTokens.userOf(token);
		if (counts) this.services.rates.count(this.user?.id ?? clientOf(this.http, this.services));
		if (!this.user) throw new CarrelError("not-authenticated");
		return this.user;
	}

	#call(user: User, input: Pick<Call, "ids" | "query" | "body">): Call {
		const { lab, clock, gateway, settings } = this.services;
		const absolute = (address: string): string => this.absolute(address);
		return { lab, clock, gateway, settings, absolute, user, staff: lab.as(user), ...input };
	}

	#perform(route: Route, call: Call, prepared: unknown): unknown {
		const run = (): unknown => {
			const result = route.run(call, prepared);
			return route.reply ? z.encode(route.reply, result) : null;
		};
		const key = route.takesKey && keyOf(this.http.req.raw);
		if (!key) return run();
		const { reply, isReplay } = onlyOnce(call.staff.by, { key, request: [route.name, call.ids, call.body] }, run);
		if (isReplay) this.http.header("Idempotent-Replayed", "true");
		return reply;
	}
}

/** Answers any request to the JSON API, and never throws. */
export async function serveJson(http: Http, services: Services): Promise<Response> {
	const exchange = new Exchange(http, services);
	for (const [name, value] of Object.entries(services.mount.headers)) if (name !== "Vary") http.header(name, value);
	try {
		return await exchange.answer();
	} catch (thrown) {
		return exchange.refuse(CarrelError.from(thrown));
	}
}
