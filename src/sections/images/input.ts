import { z } from "zod";
import { images } from "../../db/schema/index.js";
import { checkbox, filledLine, line, lines, listQuery, optionalNumber, ticked } from "../../web/fields.js";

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
		backend: z.enum(["sandbox", "booking"], "Choose what it runs as"),
		platform: line("The platform").transform((platform) => platform || "any"),
		minCores: need("Cores"),
		minMemoryMb: need("Memory"),
		minSpeedMhz: need("Speed"),
		minNetworkMbps: need("Network"),
		connectMethods: ticked(z.enum(["ssh", "terminal"])),
		maxConcurrent: optionalNumber("The most at once", 1, 100_000),
		maxMinutes: optionalNumber("The longest reservation", 1, 525_600),
		reservable: checkbox,
		owner: line("The owner", 200),
	})
	.refine(({ backend, connectMethods }) => backend === "booking" || connectMethods.length > 0, {
		path: ["connectMethods"],
		error: "Choose at least one way to connect",
	})
	.transform((image) => ({ ...image, name: image.name || image.prettyname.toLowerCase().replaceAll(" ", "-") }));

export const revisionInput = z.strictObject({ comment: filledLine("What changed", 500) });
