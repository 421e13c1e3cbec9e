import { z } from "zod";
import { keysOf, permissions } from "../../lab/manage/vocabulary.js";
import * as fields from "../../web/fields.js";

const { filledLine, line, optionalNumber, pickedName, wholeNumber } = fields;
const YEAR = 525_600;

export const memberQuery = fields.listQuery.extend(fields.idQuery.shape);

export const newGroupInput = z.strictObject({ name: filledLine("The name") });

export const groupInput = newGroupInput.extend({
	owner: line("The owner", 200),
	editors: line("The editors"),
	initialMinutes: optionalNumber("The longest reservation", 1, YEAR),
	totalMinutes: optionalNumber("The longest with extensions", 1, YEAR),
	extensionMinutes: optionalNumber("The longest extension", 0, YEAR),
	atOnce: optionalNumber("Reservations at once", 1, 1000),
	weeklyHours: optionalNumber("Hours a week", 1, 100_000),
	permissions: fields.ticked(z.enum(keysOf(permissions))),
});

export const memberInput = z.strictObject({ member: pickedName("The name") });

export const mapInput = z.strictObject({ other: pickedName("The group") });

export const rosterInput = z.strictObject({
	...fields.fileOrText,
	affiliation: wholeNumber(),
	removeMissing: fields.checkbox,
});

export const resourceGroupInput = z.strictObject({ name: filledLine("The name"), owner: line("The owner") });

export const newResourceGroupInput = resourceGroupInput.extend({
	type: z.enum(["image", "computer", "schedule"], "Choose what the group holds"),
});
