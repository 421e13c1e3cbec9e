import { z } from "zod";
import * as fields from "../../web/fields.js";
import { states } from "./modes.js";

const { filledLine, line, lines, optionalNumber, wholeNumber } = fields;
const MOST_IN_RANGE = 1000;

export const computersQuery = fields.listQuery.extend({ state: states.optional().catch(undefined) });

/** "pc-[01-20]" stands for pc-01 to pc-20. The first number's width is kept. */
const names = filledLine("The name").transform((name, context) => {
	if (!/[[\]]/.test(name)) return [name];
	const [, before, first = "", last, after] = /^([^[\]]*)\[(\d{1,6}) ?[-–] ?(\d{1,6})\]([^[\]]*)$/.exec(name) ?? [];
	const length = Number(last) - Number(first) + 1;
	if (length >= 1 && length <= MOST_IN_RANGE) {
		return Array.from(
			{ length },
			(_, step) => `${before}${String(Number(first) + step).padStart(first.length, "0")}${after}`,
		);
	}
	context.addIssue(`Write a range like pc-[01-20], counting upward, for up to ${MOST_IN_RANGE} computers`);
	return z.NEVER;
});

const sizes = {
	cores: optionalNumber("Cores", 1, 10_000),
	memoryMb: optionalNumber("Memory", 16, 100_000_000),
	speedMhz: optionalNumber("Speed", 0, 1_000_000),
	networkMbps: optionalNumber("Network", 0, 10_000_000),
};

const details = {
	hostId: wholeNumber("Choose a host"),
	scheduleId: wholeNumber("Choose a schedule"),
	platform: line("The platform").transform((platform) => platform || "any"),
	cores: sizes.cores.transform((cores) => cores ?? 1),
	memoryMb: sizes.memoryMb.transform((memory) => memory ?? 1024),
	speedMhz: sizes.speedMhz.transform((speed) => speed ?? 0),
	networkMbps: sizes.networkMbps.transform((network) => network ?? 0),
	address: line("The address", 300).refine(
		(address) => /^(([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?)?$/i.test(address),
		"Write the address like pc-01.example.edu or 192.0.2.7:2222",
	),
	connectionNotes: lines("The connection notes", 4000),
	owner: line("The owner", 200),
};

const hasReason = ({ state, stateReason }: { state: string; stateReason: string }): boolean =>
	state !== "maintenance" || stateReason !== "";
const needsReason = { path: ["stateReason"], error: "Give a reason for the maintenance" };
const stateReason = line("The reason", 300);

export const newComputersQuery = z.object({ host: wholeNumber().optional().catch(undefined) });

export const newComputersInput = z
	.strictObject({ name: names, group: line("The group"), ...details })
	.refine(({ name, address }) => name.length === 1 || address === "", {
		path: ["address"],
		error: "Several computers cannot share one address. Leave it empty, and name them as the network does",
	});

export const computerInput = z
	.strictObject({ name: filledLine("The name"), state: states, stateReason, ...details })
	.refine(hasReason, needsReason);

export const choiceInput = z.strictObject({
	row: fields.ticked(wholeNumber()),
	all: fields.checkbox,
	to: z.enum(["change", "move", "reload", "delete"]),
});

/** An empty field leaves each computer's value as it is. */
export const changesInput = z
	.strictObject({
		state: states.or(z.literal("")),
		stateReason,
		scheduleId: optionalNumber("The schedule", 1, Number.MAX_SAFE_INTEGER),
		...sizes,
		join: line("The group"),
		leave: line("The group"),
	})
	.refine(hasReason, needsReason)
	.transform(({ join, leave, ...given }) => {
		const changes = Object.entries(given).filter(([, value]) => value !== "" && value !== null);
		return { join, leave, changes: Object.fromEntries(changes) };
	});

/** Its other fields are the images' sources. */
export const moveInput = z.object({ hostId: wholeNumber("Choose a host") }).catchall(line("The source", 500));

export const fileInput = z.strictObject(fields.fileOrText);

export const strandedQuery = z.object({ page: fields.pageNumber });
