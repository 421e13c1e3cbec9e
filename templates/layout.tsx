import { html, raw } from "hono/html";
import type { Child, PropsWithChildren } from "hono/jsx";
import { type Brand, BrandMark, HelpLine } from "./components/brand.js";
import { type DebugInfo, DebugView } from "./components/debug-view.js";
import { Notice } from "./components/notice.js";
import { type Offer, OfferForm } from "./components/offer.js";
import type { Html } from "./html.js";

/** What the top of the page shows of whoever is signed in. */
export interface Account {
	name: string;
	signOut: Offer;
	navigation: { label: string; href: string; current: boolean; forStaff: boolean }[];
	/** Set while an admin sees the site as someone else. */
	viewing: { name: string; stop: Offer } | undefined;
}

interface MainProps {
	/** What everyone is being told. */
	bulletins: Child;
	notice: string | undefined;
}

interface LayoutProps extends MainProps {
	title: string;
	brand: Brand;
	home: string;
	/** The addresses of its stylesheets and scripts. */
	assets: string[];
	account: Account | undefined;
	refresh: { seconds: number; address: string } | undefined;
	debug: DebugInfo | undefined;
}

const htmxConfig = JSON.stringify({ history: "reload", includeIndicatorCSS: false });

/** The frame of every page. */
export function Layout(props: PropsWithChildren<LayoutProps>): Html {
	const { title, brand, home, assets, account, bulletins, notice, refresh, debug, children } = props;
	return (
		<>
			{raw("<!doctype html>")}
			<html lang="en">
				<head>
					<meta charset="utf-8" />
					<meta name="viewport" content="width=device-width, initial-scale=1" />
					<meta name="htmx-config" content={htmxConfig} />
					<title>{title}</title>
					<link rel="icon" href={brand.logo ?? brand.icon} />
					{assets.map((href) => (
						<Asset href={href} />
					))}
					{refresh && <Refresh {...refresh} />}
				</head>
				<body>
					<a class="skip" href="#main">
						Skip to the content
					</a>
					<header class="masthead">
						<a class="brand" href={home}>
							<BrandMark {...brand} />
						</a>
						{account && <AccountBar {...account} />}
					</header>
					<main id="main">
						<MainContent notice={notice} bulletins={bulletins}>
							{children}
						</MainContent>
					</main>
					{brand.helpContact && (
						<footer class="help">
							<HelpLine contact={brand.helpContact} />
						</footer>
					)}
					{debug && <DebugView {...debug} />}
				</body>
			</html>
		</>
	);
}

function Asset({ href }: { href: string }): Html {
	if (href.endsWith(".css")) return <link rel="stylesheet" href={href} />;
	return href.includes("/modules/") ? <script type="module" src={href} /> : <script defer src={href} />;
}

/** Hono would hoist a `meta` element out of `noscript`, so this one is written as text. */
function Refresh({ seconds, address }: { seconds: number; address: string }): Html {
	return <noscript>{html`<meta http-equiv="refresh" content="${seconds}; url=${address}">`}</noscript>;
}

function AccountBar({ name, signOut, navigation, viewing }: Account): Html {
	return (
		<>
			<nav aria-label="Main">
				<NavigationRow kind="own" links={navigation.filter((link) => !link.forStaff)} />
				<NavigationRow kind="manage" links={navigation.filter((link) => link.forStaff)} />
			</nav>
			<OfferForm offer={signOut} class="account">
				<span>{name}</span>
				<button type="submit" class="quiet">
					Sign out
				</button>
			</OfferForm>
			{viewing && (
				<OfferForm offer={viewing.stop} class="viewing notice warn row spread">
					<p>
						You are seeing the site as <strong>{viewing.name}</strong>. Nothing can be changed, and this is logged.
					</p>
					<button type="submit">Stop viewing</button>
				</OfferForm>
			)}
		</>
	);
}

function NavigationRow({ kind, links }: { kind: string; links: Account["navigation"] }): Html | null {
	if (links.length === 0) return null;
	return (
		<ul class={kind}>
			{links.map((link) => (
				<li>
					<a href={link.href} aria-current={link.current ? "page" : undefined}>
						{link.label}
					</a>
				</li>
			))}
		</ul>
	);
}

/** Within this, htmx follows links and sends forms in place. They are queued, so that no quick second tick is lost. */
export function Workspace({ id, children }: PropsWithChildren<{ id: string }>): Html {
	const inherited = { boost: "true", target: `#${id}`, swap: "outerMorph show:none", sync: `#${id}:queue all` };
	const attributes = Object.entries(inherited).map(([name, value]) => [`hx-${name}:inherited`, value]);
	return (
		<div id={id} class="workspace stack" {...Object.fromEntries(attributes)}>
			{children}
		</div>
	);
}

/** What `main` holds: places for bulletins and notices, then the page. */
export function MainContent({ bulletins, notice, children }: PropsWithChildren<MainProps>): Html {
	return (
		<>
			<div id="bulletins">{bulletins}</div>
			<div id="notices" role="status">
				{notice && <Notice>{notice}</Notice>}
			</div>
			{children}
		</>
	);
}

/** Sent beside a fragment, has htmx also replace the content of another element. */
export function Swap({ into, children }: PropsWithChildren<{ into: string }>): Html {
	return <div hx-swap-oob={`innerHTML:#${into}`}>{children}</div>;
}
