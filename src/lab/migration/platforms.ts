import { byId, groupBy } from "../../collections.js";
import type { Row } from "../../importers/vcl/tables.js";
import type { StagedDump } from "./staged-dump.js";

/**
 * In VCL a computer also needed a provisioner that could install the image's OS. Carrel compares only platforms, so on
 * a site with several ways to install, the way becomes part of the platform: "i386 vmware" is not "i386 kickstart".
 */
export class Platforms {
	readonly #platform: (id: number | null) => string;
	readonly #systems: Map<number, Row<"OS">>;
	/** What each provisioner installs. */
	readonly #installs: Map<number, string[]>;
	/** Ways to install that one provisioner has in common count as one family. */
	readonly #families = new Map<string, string[]>();
	readonly #isMixed: boolean;

	constructor(dump: StagedDump, images: Row<"image">[], computers: Row<"computer">[]) {
		const typeName = dump.names("OSinstalltype");
		this.#platform = dump.names("platform");
		this.#systems = byId(dump.rows("OS"));
		this.#installs = groupBy(
			dump.rows("provisioningOSinstalltype"),
			(row) => row.provisioningid,
			(row) => typeName(row.OSinstalltypeid),
		);
		for (const types of this.#installs.values()) {
			const family = [...new Set(types.flatMap((type) => this.#families.get(type) ?? type))].sort();
			for (const type of family) this.#families.set(type, family);
		}
		const inUse = [
			...images.filter(({ deleted }) => !deleted).map((image) => this.#imageFamily(image)),
			...computers.filter(({ deleted }) => !deleted).map((computer) => this.#computerFamily(computer)),
		];
		this.#isMixed = this.#installs.size > 0 && new Set(inUse).size > 1;
	}

	ofImage(image: Row<"image">): string {
		return this.#name(image.platformid, this.#imageFamily(image));
	}

	ofComputer(computer: Row<"computer">): string {
		return this.#name(computer.platformid, this.#computerFamily(computer));
	}

	/** Whether a computer's provisioner could install only some of its family, which a platform cannot express. */
	isWidened({ provisioningid }: Row<"computer">): boolean {
		const types = this.#installs.get(provisioningid ?? 0) ?? [];
		return this.#families.get(types[0] ?? "")?.some((type) => !types.includes(type)) ?? false;
	}

	#imageFamily({ OSid }: Row<"image">): string {
		const type = this.#systems.get(OSid ?? 0)?.installtype ?? "unknown";
		return this.#families.get(type)?.join("/") ?? type;
	}

	#computerFamily({ provisioningid }: Row<"computer">): string {
		const [type = ""] = this.#installs.get(provisioningid ?? 0) ?? [];
		return this.#families.get(type)?.join("/") ?? "unprovisioned";
	}

	#name(platformId: number | null, family: string): string {
		const platform = this.#platform(platformId) || "any";
		return this.#isMixed ? `${platform} ${family}` : platform;
	}
}
