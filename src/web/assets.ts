import { readdirSync, readFileSync } from "node:fs";
import { dirname, extname, join, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { digest } from "../auth/digest.js";
import { remembered } from "../collections.js";
import { dependencyFile, shippedFile } from "../package.js";
import type { Allowance } from "./headers.js";

/** Each asset is these files joined, so that a page needs few requests. Paths outside `static/` are in packages. */
const sources = {
	"carrel.css": ["static/carrel.css"],
	"manage.css": ["static/manage.css"],
	"connect.css": ["@xterm/xterm/css/xterm.css", "static/connect.css"],
	"blocks.css": ["static/blocks.css"],
	"timetable.css": ["static/timetable.css"],
	"reports.css": ["static/reports.css"],
	"api.css": ["static/api.css"],
	"timetable.js": ["static/timetable.js"],
	"tree.js": ["static/tree.js"],
	"icon.svg": ["static/icon.svg"],
	"htmx.js": ["htmx.org/dist/htmx.min.js", "static/in-place.js"],
};

/** ES modules import one another by relative address, so they are served as one tree under one hash. */
function moduleFiles(): [name: string, file: string][] {
	const noVnc = dirname(dirname(dependencyFile("@novnc/novnc")));
	const tree = (name: string, folder: string): [string, string][] =>
		readdirSync(folder, { recursive: true, encoding: "utf8" })
			.filter((path) => path.endsWith(".js"))
			.sort()
			.map((path) => [`modules/${name}/${path.replaceAll(sep, "/")}`, join(folder, path)]);
	return [
		...tree("connect", shippedFile("static/connect")),
		...tree("novnc/core", join(noVnc, "core")),
		...tree("novnc/vendor", join(noVnc, "vendor")),
		["modules/xterm/xterm.js", dependencyFile("@xterm/xterm/lib/xterm.mjs")],
		["modules/xterm/addon-fit.js", dependencyFile("@xterm/addon-fit/lib/addon-fit.mjs")],
	];
}

export type AssetName = keyof typeof sources | `modules/${string}`;

/** What a mode gets by naming a script. */
export const scripts = {
	htmx: { assets: ["htmx.js"], allows: [] },
	tree: { assets: ["tree.js"], allows: [] },
	blocks: { assets: ["blocks.css"], allows: [] },
	timetable: { assets: ["timetable.css", "timetable.js"], allows: [] },
	reports: { assets: ["reports.css"], allows: [] },
	api: { assets: ["api.css"], allows: [] },
	// xterm.js writes style elements as it runs, and noVNC draws its pictures and pointers from data addresses.
	connect: { assets: ["modules/connect/page.js", "connect.css"], allows: ["inline styles", "data images"] },
} satisfies Record<string, { assets: AssetName[]; allows: Allowance[] }>;

export type ScriptName = keyof typeof scripts;

const types: Record<string, string> = {
	".css": "text/css; charset=utf-8",
	".js": "text/javascript; charset=utf-8",
	".svg": "image/svg+xml",
	".png": "image/png",
	".jpeg": "image/jpeg",
	".webp": "image/webp",
};

export interface Asset {
	/** Its address, which changes with its content. */
	href: string;
	type: string;
	plain: Buffer<ArrayBuffer>;
	gzipped: Buffer<ArrayBuffer>;
}

/** Makes content ready to be served from below a folder. */
export function packed(folder: string, name: string, content: string | Buffer, hash = digest(content)): Asset {
	return {
		href: `${folder}/${hash.slice(0, 12)}/${name}`,
		type: types[extname(name)] ?? "application/octet-stream",
		plain: Buffer.from(content),
		gzipped: gzipSync(content, { level: 9 }),
	};
}

const built = new Map<AssetName, Asset>();
let modules: { texts: Map<string, string>; hash: string } | undefined;

function read(file: string): string {
	return readFileSync(file, "utf8").replace(/^\/\/# sourceMappingURL=.*$/gm, "");
}

function moduleTree(): NonNullable<typeof modules> {
	if (modules) return modules;
	const texts = new Map(moduleFiles().map(([name, file]) => [name, read(file)]));
	modules = { texts, hash: digest([...texts].flat().join("\n")) };
	return modules;
}

function isJoined(name: string): name is keyof typeof sources {
	return Object.hasOwn(sources, name);
}

function contentOf(name: AssetName): { text: string; hash: string } {
	if (!isJoined(name)) return { text: moduleTree().texts.get(name) ?? "", hash: moduleTree().hash };
	const text = sources[name]
		.map((path) => read(path.startsWith("static/") ? shippedFile(path) : dependencyFile(path)))
		.join(name.endsWith(".js") ? "\n;" : "\n");
	return { text, hash: digest(text) };
}

/** An asset, which is read on first use. */
export function asset(name: AssetName): Asset {
	return remembered(built, name, () => {
		const { text, hash } = contentOf(name);
		return packed("/static", name, text, hash);
	});
}

/** The asset at an address. One with an outdated hash is not found, so that no cache keeps the wrong content. */
export function assetAt(path: string): Asset | undefined {
	const name = path.replace(/^\/static\/[^/]*\//, "");
	const exists = isJoined(name) || (name.startsWith("modules/") && moduleTree().texts.has(name));
	const found = exists ? asset(name as AssetName) : undefined;
	return found?.href === path ? found : undefined;
}
