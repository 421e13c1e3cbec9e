import type { Settings } from "../config/settings.js";
import type { Handler } from "./handlers.js";
import type { EntryMode, Mode } from "./modes.js";

/** One area of the site. */
export interface Section {
	modes: Record<string, Mode>;
	/** Imports the handlers. It is called on first use. */
	load(): Promise<Record<string, Handler>>;
	/** A section that is switched off has no modes at all. */
	enabled?(settings: Settings): boolean;
	/** For a section with no place in the navigation: the page that it is reached from. */
	under?: EntryMode;
}

/** Declares a section. It does not compile unless `load` exports a handler for each mode, under the mode's key. */
export function section<Modes extends Record<string, Mode>>(
	modes: Modes,
	load: () => Promise<{ [Key in keyof Modes & string]: Handler<Key> }>,
	options: Pick<Section, "enabled" | "under"> = {},
): Section {
	return { modes, load, ...options };
}

/** The sections of a site, and the modes that the front controller has to be able to send people to. */
export interface SiteMap {
	sections: Section[];
	home: EntryMode;
	signIn: EntryMode;
	signOut: Mode;
	stopViewing: Mode;
	secondFactor: EntryMode;
}

/** Every mode that a site has. */
export class Registry {
	readonly #sections = new Map<Mode, Section>();
	readonly #byName = new Map<string, Mode>();
	readonly #loaded = new Map<Section, ReturnType<Section["load"]>>();
	#navigation: (EntryMode & { nav: string })[] | undefined;

	constructor(
		readonly map: SiteMap,
		settings: Settings,
	) {
		for (const section of map.sections.filter(({ enabled }) => enabled?.(settings) ?? true)) {
			for (const mode of Object.values(section.modes)) {
				if (this.#byName.has(mode.name)) throw new Error(`Two modes are named ${mode.name}.`);
				if (mode.entry && mode.kind !== "page" && mode.access.needsUser) {
					throw new Error(`${mode.name} acts for a signed-in user, so it needs a continuation and cannot be an entry.`);
				}
				this.#sections.set(mode, section);
				this.#byName.set(mode.name, mode);
			}
		}
	}

	get modes(): Mode[] {
		return [...this.#sections.keys()];
	}

	named(name: string): Mode | undefined {
		return this.#byName.get(name);
	}

	/** The mode that an address names: `/<mode>`, `/?mode=` or `/index.php?mode=`. */
	at(url: URL): Mode | undefined {
		const isFront = url.pathname === "/" || url.pathname === "/index.php";
		const [, first, ...tail] = url.pathname.split("/");
		const name = isFront ? url.searchParams.get("mode") : first;
		const mode = isFront && !name ? this.map.home : this.named(name ?? "");
		return tail.length === 0 || (mode && "takesTail" in mode) ? mode : undefined;
	}

	/** The entry pages that are in the navigation, in the order of their sections. */
	navigation(): (EntryMode & { nav: string })[] {
		this.#navigation ??= this.modes.filter((mode) => mode.entry && "nav" in mode) as (EntryMode & { nav: string })[];
		return this.#navigation;
	}

	/** The page to go back to from a mode: its section's page in the navigation, or else the home page. */
	landingOf(mode: Mode | undefined): EntryMode {
		const section = mode && this.#sections.get(mode);
		return this.navigation().find((page) => this.#sections.get(page) === section) ?? section?.under ?? this.map.home;
	}

	async handlerOf(mode: Mode): Promise<Handler> {
		const section = this.#sections.get(mode) as Section;
		const handlers = this.#loaded.get(section) ?? section.load();
		this.#loaded.set(section, handlers);
		const handler = (await handlers)[mode.key];
		if (!handler) throw new Error(`The section of ${mode.name} exports no handler called ${mode.key}.`);
		return handler;
	}
}
