import { z } from "zod";
import { CONNECT_METHODS, IMAGE_KINDS, images } from "../../db/schema/index.js";
import { canBeWarm, hasSource } from "../../lab/seating/plans.js";
import { checkbox, filledLine, line, lines, listQuery, optionalNumber, ticked, wholeNumber } from "../../web/fields.js";

const need = (label: string): z.ZodType<number> =>
	optionalNumber(label, 0, 10_000_000).transform((least) => least ?? 0);

export const imagesQuery = listQuery.extend({ show: z.literal("deleted").optional().catch(undefined) });

export const imageInput = z
	.strictObject({
		prettyname: filledLine("The pretty name"),
		name: line("The name"),
		description: lines("The description", 500),
		usageNotes: lines("The usage notes", 4000),
		icon: z.enum(images.icon.enumValues, "Choose an icon"),
		os: line("The operating system"),
		kind: z.enum(IMAGE_KINDS, "Choose what it runs as"),
		platform: line("The platform").transform((platform) => platform || "any"),
		minCores: need("Cores"),
		minMemoryMb: need("Memory"),
		minSpeedMhz: need("Speed"),
		minNetworkMbps: need("Network"),
		connectMethods: ticked(z.enum(CONNECT_METHODS)),
		network: z.enum(["none", "outbound"], "Choose what it can reach"),
		homeMb: optionalNumber("The home's quota", 1, 1_000_000),
		idleMinutes: optionalNumber("The idle limit", 1, 525_600),
		warmSeats: optionalNumber("Warm seats", 0, 1000).transform((seats) => seats ?? 0),
		/** Only the form for a new image has it. */
		source: line("The source", 500),
		maxConcurrent: optionalNumber("The most at once", 1, 100_000),
		maxMinutes: optionalNumber("The longest reservation", 1, 525_600),
		reservable: checkbox,
		unattended: checkbox,
		parts: lines("The further machines", 4000),
		owner: line("The owner", 200),
	})
	.refine(({ kind, connectMethods }) => kind === "booking" || connectMethods.length > 0, {
		path: ["connectMethods"],
		error: "Choose at least one way to connect",
	})
	.refine(({ connectMethods }) => !connectMethods.includes("rdp") || connectMethods.includes("ssh"), {
		path: ["connectMethods"],
		error: "Remote Desktop travels through SSH, so choose SSH too",
	})
	.refine((image) => image.network === "none" || hasSource(image), {
		path: ["network"],
		error: "Only a container or a virtual machine can be given a network. A lab computer keeps its own",
	})
	.refine((image) => image.warmSeats === 0 || canBeWarm(image), {
		path: ["warmSeats"],
		error: "Only sandboxes, containers and virtual machines can be kept warm",
	})
	.transform((image) => ({ ...image, name: image.name || image.prettyname.toLowerCase().replaceAll(" ", "-") }));

export const revisionInput = z.strictObject({
	comment: filledLine("What changed", 500),
	source: line("The source", 500),
});

export const reserveInput = z.strictObject({ row: wholeNumber(), purpose: z.enum(["trial", "capture"]) });
