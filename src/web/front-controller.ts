import { upgradeWebSocket } from "@hono/node-server";
import type { WebSocket } from "ws";
import { traceQueries } from "../db/query-trace.js";
import { writeInTurn } from "../db/write-queue.js";
import { CarrelError, messageOf } from "../errors/carrel-error.js";
import type { ErrorCode } from "../errors/catalogue.js";
import { sendDownload } from "./downloads.js";
import { failedForm, validate } from "./forms.js";
import type { Action, Handler, Redirect, Socket } from "./handlers.js";
import { goUnskinned } from "./looks.js";
import { addressOf, type Mode } from "./modes.js";
import { type Fields, readFields, textOf } from "./request-fields.js";
import { fullLoad, sendError, sendPage, sendRedirect, sendUnchanged } from "./responses.js";
import type { Visit } from "./visit.js";

/** Errors that sending the same form again could not mend. */
const FINAL: ErrorCode[] = ["internal", "not-offered", "offer-spent", "malformed-request"];

/** Answers any request for a mode, and never throws. */
export async function serveMode(visit: Visit): Promise<Response> {
	const response = await answer(visit);
	try {
		await (visit.signIn && visit.services.continuations.saved(visit.signIn.user.id));
		return response;
	} catch (thrown) {
		const error = report(visit, thrown);
		// A page for someone who is signed in makes offers, and those cannot be stored.
		visit.signIn = undefined;
		return sendError(visit, error);
	}
}

async function answer(visit: Visit): Promise<Response> {
	try {
		visit.identify();
		visit.services.rates.count(visit.signIn?.user.id ?? visit.address);
		if (visit.signIn?.user.adminLevel !== "developer") return await dispatch(visit);
		return await traceQueries(visit.queries, () => dispatch(visit));
	} catch (thrown) {
		const error = report(visit, thrown);
		// A page that an action leads to is out of reach if the action gave up the right to see it.
		const done = error.code === "forbidden" && visit.http.req.method === "GET" && visit.takeNotice();
		if (done) return sendRedirect(visit, { location: addressOf(visit.registry.map.home), notice: done });
		if (error.code !== "offer-spent" || visit.http.req.method !== "POST") return sendError(visit, error);
		// After a double click the browser shows the second answer, so that should be where the first one led.
		const notice = `${error.entry.title}. ${error.message}`;
		return sendRedirect(visit, { location: addressOf(visit.registry.landingOf(visit.mode)), notice });
	}
}

async function dispatch(visit: Visit): Promise<Response> {
	const { http, url, registry, services } = visit;
	const isPost = http.req.method === "POST";
	const isUpgrade = http.req.header("Upgrade")?.toLowerCase() === "websocket";
	visit.mode = registry.at(url);
	if (!isPost && http.req.method !== "GET" && http.req.method !== "HEAD") throw new CarrelError("wrong-method");
	const isOpenToOthers = visit.mode !== undefined && "fromElsewhere" in visit.mode;
	if ((isUpgrade || (isPost && !isOpenToOthers)) && visit.isCrossSite) throw new CarrelError("cross-site");
	// A proxy that signs people in guards the return address by its path.
	if (isOpenToOthers && visit.isRoundabout) throw new CarrelError("not-found");

	const {
		continuation: field,
		mode: _,
		...fields
	} = await readFields(http.req.raw, url, takesUpload(visit), isOpenToOthers);
	const token = field ?? url.searchParams.get("continuation");
	if (token !== null) {
		if (!visit.signIn) return askToSignIn(visit, !isPost);
		visit.continuation = services.continuations.open(String(token), visit.signIn.user.id);
		visit.mode = registry.named(visit.continuation.mode);
	}

	const { mode, continuation } = visit;
	if (!mode) throw new CarrelError("not-found");
	// A token may have led on from an address that is open to other sites, to a mode that is not.
	if (isPost && !("fromElsewhere" in mode) && visit.isCrossSite) throw new CarrelError("cross-site");
	if (!visit.signIn && !visit.may(mode)) return askToSignIn(visit, !isPost && mode.entry === true);
	if (!continuation && !mode.entry) throw new CarrelError("offer-missing");
	if (
		visit.signIn &&
		mode.access.needsUser &&
		!mode.beforeSecondFactor &&
		services.auth.owesSecondFactor(visit.signIn.user)
	) {
		return sendTo(visit, addressOf(registry.map.secondFactor));
	}
	if (!visit.may(mode)) throw new CarrelError("forbidden");
	if ((mode.kind === "action" && !isPost) || (mode.kind === "socket") !== isUpgrade) {
		throw new CarrelError("wrong-method");
	}
	const ownersOnly = mode.kind === "page" ? mode.private : !("whileViewing" in mode);
	if (visit.signIn?.viewingAs && ownersOnly) throw new CarrelError("read-only");
	if (mode.kind === "page" && visit.isInPlace && !fitsTarget(visit, mode)) {
		return fullLoad(visit, isPost && token ? `${mode.path}?${queryOf({ continuation: token, ...fields })}` : here(url));
	}

	return run(visit, await registry.handlerOf(mode), dataFor(visit, mode), fields);
}

/** The token is in the body, so only the address can say whether a large one is worth reading. */
function takesUpload(visit: Visit): boolean {
	return visit.mode !== undefined && "upload" in visit.mode && visit.may(visit.mode);
}

async function run(visit: Visit, handler: Handler, data: unknown, fields: Fields): Promise<Response> {
	if (handler.kind === "action") return act(visit, handler, data, fields);
	const context = visit.context(data, validate(handler.input, fields));
	if (handler.kind === "socket") return upgrade(visit, handler.accept(context));
	const reply = await handler.show(context);
	if ("unchanged" in reply) return sendUnchanged();
	if ("location" in reply) return sendRedirect(visit, reply);
	if ("filename" in reply) return sendDownload(visit, reply);
	if (reply.error) report(visit, reply.error);
	return sendPage(visit, reply);
}

async function act(visit: Visit, handler: Handler & Action, data: unknown, fields: Fields): Promise<Response> {
	const { continuation, services } = visit;
	try {
		const context = visit.context(data, validate(handler.input, fields));
		const prepared = await handler.prepare?.(context);
		const perform = (): Redirect => handler.run(context, prepared);
		const spend = (): Redirect => (continuation ? services.continuations.use(continuation, perform) : perform());
		const reply = await writeInTurn(services.db, spend);
		return sendRedirect(visit, reply);
	} catch (thrown) {
		if (!handler.retry || FINAL.includes(CarrelError.from(thrown).code)) throw thrown;
		const error = report(visit, thrown);
		return sendPage(visit, { ...(await handler.retry(visit.context(data), failedForm(fields, error))), error });
	}
}

function upgrade(visit: Visit, serve: ReturnType<Socket["accept"]>): Promise<Response> {
	return upgradeWebSocket(visit.http, {
		onOpen(_event, { raw }) {
			const socket = raw as WebSocket;
			serve(socket).catch((thrown) => socket.close(1011, `${report(visit, thrown).entry.title}.`));
		},
	});
}

/** A continuation outlives an upgrade of Carrel, after which its mode may want data of another shape. */
function dataFor({ continuation }: Visit, mode: Mode): unknown {
	// The store does not tell null from no data.
	const parsed = mode.data?.safeParse(continuation?.data ?? null);
	if (parsed && !parsed.success) throw new CarrelError("offer-expired");
	return parsed?.data;
}

/**
 * Whether a page has a fragment for the element that htmx is about to replace. It names that as `div#id`.
 * Where a page has several places for one fragment, their ids are `fragment:something`.
 */
function fitsTarget({ http }: Visit, mode: Mode & { kind: "page" }): boolean {
	const fragment = mode.fragment ?? mode.workspace;
	const target = http.req.header("HX-Target");
	const id = target?.replace(/.*#/, "") ?? fragment;
	return fragment !== undefined && (id === fragment || id?.startsWith(`${fragment}:`) === true);
}

function askToSignIn(visit: Visit, thenReturn: boolean): Response {
	const { registry, url } = visit;
	const next = thenReturn ? here(url) : addressOf(registry.landingOf(visit.mode));
	return sendTo(visit, addressOf(registry.map.signIn, { next: next === "/" ? undefined : next }));
}

/** Sends the user to a step that they must take first. */
function sendTo(visit: Visit, location: string): Response {
	goUnskinned(visit);
	return visit.isInPlace ? fullLoad(visit, location) : sendRedirect(visit, { location });
}

/** A path that starts with two slashes would name another site. */
function here(url: URL): string {
	return url.pathname.replace(/^\/+/, "/") + url.search;
}

function queryOf(fields: Fields): URLSearchParams {
	const pairs = Object.entries(textOf(fields)).flatMap(([name, value]) => [value].flat().map((one) => [name, one]));
	return new URLSearchParams(pairs);
}

/** Logs an error under the request's id. The address is left out, because its query may hold a token. */
function report({ id, mode, signIn, address, services }: Visit, thrown: unknown): CarrelError {
	const error = CarrelError.from(thrown);
	const facts = { request: id, code: error.code, mode: mode?.name, user: signIn?.user.id, address };
	if (error.entry.status >= 500) services.log.error({ ...facts, err: error.cause ?? error }, error.entry.title);
	else if (error.code !== "too-fast")
		services.log.info({ ...facts, reason: error.cause && messageOf(error.cause) }, error.entry.title);
	return error;
}
