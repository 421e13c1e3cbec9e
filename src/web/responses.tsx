import { gzipSync } from "node:zlib";
import type { Child } from "hono/jsx";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { Bulletins } from "../../templates/components/bulletins.js";
import { type DebugInfo, DebugView } from "../../templates/components/debug-view.js";
import { Notice } from "../../templates/components/notice.js";
import { ErrorNotice, ErrorPage } from "../../templates/error-page.js";
import { type Account, Layout, MainContent, Swap, Workspace } from "../../templates/layout.js";
import type { User } from "../db/schema/index.js";
import type { CarrelError } from "../errors/carrel-error.js";
import { LocalTime } from "../time/words.js";
import { type AssetName, asset, scripts } from "./assets.js";
import type { Page, Redirect } from "./handlers.js";
import { acceptsGzip, contentSecurityPolicy } from "./headers.js";
import { brandOf, lookFor } from "./looks.js";
import { addressOf } from "./modes.js";
import type { Visit } from "./visit.js";

/** Answers with a redirect that is safe to reload. */
export function sendRedirect(visit: Visit, { location, notice }: Redirect): Response {
	if (notice) visit.leaveNotice(notice);
	visit.headers.Location = visit.services.mount.outward(location).replace(/[^!-~]+/g, encodeURI);
	return visit.respond(null, 303);
}

/** Has htmx load an address as a whole page. */
export function fullLoad(visit: Visit, location: string): Response {
	visit.headers["HX-Redirect"] = visit.services.mount.outward(location);
	return visit.respond(null, 204);
}

/** Tells a poll that there is nothing new. With no content, it needs none of the headers that guard a page. */
export function sendUnchanged(): Response {
	return new Response(null, { status: 204, headers: { "Cache-Control": "no-store" } });
}

/** Answers with a page, or with as much of it as htmx needs. */
export function sendPage(visit: Visit, page: Page): Response {
	const { http, mode } = visit;
	const status = page.error?.entry.status ?? 200;
	const body = mode?.workspace ? <Workspace id={mode.workspace}>{page.body}</Workspace> : page.body;
	if (!visit.isInPlace) return sendHtml(visit, wholePage(visit, { ...page, body }), status);

	const notice = visit.takeNotice();
	const notices = <Swap into="notices">{notice && <Notice>{notice}</Notice>}</Swap>;
	if (page.fragment) return sendInPlace(visit, [page.fragment, notice && notices], status);

	const title = <title>{titleOf(visit, page)}</title>;
	if (mode?.workspace) {
		if (http.req.header("HX-Boosted")) visit.headers["HX-Push-Url"] = addressToPush(visit);
		return sendInPlace(visit, [title, body, notices, <Swap into="bulletins">{bulletinsFor(visit)}</Swap>], status);
	}
	// A form that failed has a page of its own. It takes over the main area, and Back leads to where it came from.
	visit.headers["HX-Push-Url"] = visit.services.mount.outward(addressOf(visit.registry.landingOf(mode)));
	return sendInPlace(
		visit,
		[
			title,
			<MainContent notice={notice} bulletins={bulletinsFor(visit)}>
				{body}
			</MainContent>,
		],
		status,
		"#main",
	);
}

/** Only a page that can be loaded again gets an entry in the history, and only if the browser is not there already. */
function addressToPush({ http, url, services }: Visit): string {
	const address = services.mount.outward(url.pathname + url.search);
	const isThere = http.req.header("HX-Current-URL")?.replace(/^https?:\/\/[^/]*/, "") === address;
	return http.req.method === "GET" && !isThere ? address : "false";
}

/** Answers with an error from the catalogue: as a page, or as a notice above what htmx was going to replace. */
export function sendError(visit: Visit, error: CarrelError): Response {
	const { code, entry, message } = error;
	const back = addressOf(visit.registry.landingOf(visit.mode));
	const props = { code, title: entry.title, message, requestId: visit.id, back };
	if (code === "too-fast") visit.headers["Retry-After"] = "60";
	if (entry.status === 405) visit.headers.Allow = visit.mode?.kind === "action" ? "POST" : "GET, HEAD, POST";
	if (visit.isInPlace) {
		const debug = debugInfo(visit, error);
		return sendInPlace(
			visit,
			[<ErrorNotice {...props} />, debug && <DebugView {...debug} />],
			entry.status,
			"#notices",
		);
	}

	const page = { title: entry.title, body: <ErrorPage {...props} />, error };
	try {
		return sendHtml(visit, wholePage(visit, page), entry.status);
	} catch {
		// The navigation, the bulletins and the skin need the database, which may be the very thing that failed.
		visit.signIn = undefined;
		return sendHtml(visit, wholePage(visit, { ...page, skinId: null }, null), entry.status);
	}
}

function titleOf(visit: Visit, { title, error }: Page): string {
	return `${error ? "Error: " : ""}${title} · ${visit.services.settings.site.name}`;
}

function bulletinsFor({ services: { lab, clock }, user }: Visit): Child {
	const bulletins = lab.notices.bulletins(user);
	if (bulletins.length === 0) return null;
	const time = new LocalTime(lab.preferences.timeZoneOf(user), clock.now());
	return <Bulletins bulletins={bulletins} time={time} namesZone={!user} />;
}

function wholePage(visit: Visit, page: Page, bulletins = bulletinsFor(visit)): Child {
	// A browser cannot go Back to the answer to a POST unless it may keep it.
	const holdsSecret = visit.mode?.kind !== "action" || visit.mode.secret;
	if (visit.http.req.method === "POST" && !holdsSecret) visit.headers["Cache-Control"] = "private, no-cache";
	const needed = (visit.mode?.scripts ?? []).map((name) => scripts[name]);
	const look = lookFor(visit, page);
	const forStaff: AssetName[] = visit.mode?.workspace ? ["manage.css"] : [];
	const others = [...forStaff, ...needed.flatMap((script) => script.assets)].map(asset);
	const assets = [look?.stylesheet ?? asset("carrel.css"), ...others].map(({ href }) => href);
	visit.headers["Content-Security-Policy"] = contentSecurityPolicy(needed.flatMap((script) => script.allows));
	return (
		<Layout
			title={titleOf(visit, page)}
			assets={assets}
			refresh={page.refresh}
			brand={brandOf(visit.services.settings.site.name, look)}
			home={addressOf(visit.registry.map.home)}
			account={accountOf(visit)}
			bulletins={bulletins}
			notice={visit.takeNotice()}
			debug={debugInfo(visit, page.error)}
		>
			{page.body}
		</Layout>
	);
}

function accountOf(visit: Visit): Account | undefined {
	const { registry, signIn, mode } = visit;
	if (!signIn) return undefined;
	const current = mode && registry.landingOf(mode);
	const nameOf = ({ firstName, lastName, login }: User): string => `${firstName} ${lastName}`.trim() || login;
	return {
		name: nameOf(signIn.user),
		viewing: signIn.viewingAs && {
			name: nameOf(signIn.viewingAs),
			stop: visit.offer(registry.map.stopViewing, undefined),
		},
		signOut: visit.offer(registry.map.signOut, undefined),
		navigation: registry
			.navigation()
			.filter((page) => visit.may(page))
			.map((page) => ({
				label: page.nav,
				href: addressOf(page),
				current: page === current,
				forStaff: "forStaff" in page && page.forStaff === true,
			})),
	};
}

function debugInfo({ signIn, mode, continuation, queries, id }: Visit, error?: CarrelError): DebugInfo | undefined {
	if (signIn?.user.adminLevel !== "developer") return undefined;
	const stack = (error?.cause instanceof Error ? error.cause : error)?.stack;
	return { requestId: id, mode: mode?.name, data: continuation?.data, queries, stack };
}

function sendInPlace(visit: Visit, content: Child, status: ContentfulStatusCode, target?: string): Response {
	// static/in-place.js swaps nothing that lacks this header, such as a proxy's error page.
	visit.headers["Carrel-Fragment"] = "true";
	if (target) {
		visit.headers["HX-Retarget"] = target;
		visit.headers["HX-Reswap"] = "innerHTML show:top showTarget:body";
	}
	return sendHtml(visit, content, status);
}

function sendHtml(visit: Visit, content: Child, status: ContentfulStatusCode): Response {
	// biome-ignore lint/complexity/noUselessFragments: the fragment is what escapes and joins the children
	const html = Buffer.from(visit.services.mount.outwardHtml(String(<>{content}</>)));
	const isZipped = html.length >= 1400 && acceptsGzip(visit.http);
	visit.headers["Content-Type"] = "text/html; charset=utf-8";
	if (isZipped) visit.headers["Content-Encoding"] = "gzip";
	else delete visit.headers["Content-Encoding"];
	return visit.respond(isZipped ? gzipSync(html, { level: 1 }) : html, status);
}
