import { z } from "zod";
import { computers as table } from "../../../db/schema/index.js";
import { CarrelError } from "../../../errors/carrel-error.js";
import type { Evacuation } from "../../../lab/manage/computers.js";
import type { Staff } from "../../../lab/manage/staff.js";
import { mapPage } from "../../../lab/paging.js";
import type { Machine } from "../../../lab/rulebook.js";
import { route, type Topic } from "../route.js";
import { id, line, lines, listed, named, pageOf, searching } from "../values.js";

const state = z.enum(table.state.enumValues);

const computer = named(
	"Computer",
	z.object({
		id,
		name: z.string(),
		host: z.string(),
		schedule: z.string().nullable().describe("With none, it is never open."),
		state,
		stateReason: z.string().describe("Why it is not available."),
		problem: z.string().nullable().describe("Why its last check failed."),
		address: z.string().describe("A lab computer's, if that is not its name."),
		platform: z.string(),
		cores: z.int(),
		memoryMb: z.int(),
		connectionNotes: z.string(),
	}),
);

const details = z
	.strictObject({
		address: line(300).regex(/^(([\w.-]+|\[[\dA-Fa-f:.]+\])(:\d{1,5})?)?$/, "Write it like pc-01.example.edu:22"),
		platform: line().min(1),
		cores: z.int().min(1).max(10_000),
		memoryMb: z.int().min(16).max(100_000_000),
		connectionNotes: lines(4000),
	})
	.partial();

const name = line().min(1);

const newComputer = named(
	"NewComputer",
	z.strictObject({
		name,
		host: name.describe("Its name."),
		schedule: name.describe("Its name."),
		group: name.optional().describe("The name of a computer group for it to join."),
		...details.shape,
	}),
	{ name: "sample-01", host: "This machine", schedule: "Always open" },
);

const computerChanges = named(
	"ComputerChanges",
	details
		.extend({
			name: name.optional(),
			schedule: name.optional().describe("Its name."),
			state: state.optional(),
			stateReason: line(300).optional().describe("Needed for maintenance."),
		})
		.refine(({ state, stateReason }) => state !== "maintenance" || stateReason, {
			path: ["stateReason"],
			error: "Give a reason for the maintenance",
		}),
	{ state: "maintenance", stateReason: "A new disk" },
);

const evacuation = {
	movedReservations: z.int().describe("How many future reservations went to other computers."),
	strandedReservationIds: z
		.array(id)
		.describe("Those for which no other was free. They are tried again at their start."),
};

const shown = (one: Machine): z.output<typeof computer> => ({
	...one,
	host: one.host.name,
	schedule: one.schedule?.name ?? null,
});

const told = ({ moved, stranded }: Evacuation): z.output<z.ZodObject<typeof evacuation>> => ({
	movedReservations: moved,
	strandedReservationIds: stranded,
});

function idOf({ computers }: Staff, field: "host" | "schedule", wanted: string): number {
	const match = computers.choices()[`${field}s`].find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
	if (!match) throw new CarrelError("invalid-input", `There is no ${field} called “${wanted}”`, { field });
	return match.id;
}

export const computers: Topic = {
	title: "Computers",
	about: "The computers that you may edit.",
	routes: [
		route({
			name: "listComputers",
			method: "GET",
			path: "/computers",
			summary: "List computers",
			about: "A search also looks at their hosts, schedules and groups.",
			query: searching.extend({ state: state.optional() }),
			reply: pageOf("ComputerPage", computer),
			run: ({ staff, query }) => listed(query, (page) => mapPage(staff.inventory.list({ ...query, page }), shown)),
		}),
		route({
			name: "createComputer",
			method: "POST",
			path: "/computers",
			summary: "Add a computer",
			body: newComputer,
			reply: computer,
			creates: true,
			errors: ["name-taken"],
			run({ staff, body: { host, schedule, group, ...rest } }) {
				const place = { hostId: idOf(staff, "host", host), scheduleId: idOf(staff, "schedule", schedule) };
				const ids = staff.computers.add([{ ...rest, ...place }]);
				if (group) staff.resourceGroups.setMembers(staff.directory.idOf("computer group", group, "group"), ids, true);
				return shown(staff.computers.get(ids[0] as number));
			},
		}),
		route({
			name: "getComputer",
			method: "GET",
			path: "/computers/{id}",
			summary: "Get a computer",
			reply: computer,
			run: ({ staff, ids }) => shown(staff.computers.get(ids.id)),
		}),
		route({
			name: "updateComputer",
			method: "PATCH",
			path: "/computers/{id}",
			summary: "Change a computer, or take it out of use",
			body: computerChanges,
			reply: named("ChangedComputer", computer.extend(evacuation)),
			errors: ["name-taken", "still-needed"],
			run({ staff, ids, body: { schedule: scheduleName, ...changes } }) {
				const { snapshot, host, schedule, ...present } = staff.computers.get(ids.id);
				const scheduleId = scheduleName ? idOf(staff, "schedule", scheduleName) : present.scheduleId;
				const outcome = staff.computers.save(ids.id, { ...present, ...changes, scheduleId }, snapshot);
				return { ...shown(staff.computers.get(ids.id)), ...told(outcome) };
			},
		}),
		route({
			name: "reloadComputer",
			method: "POST",
			path: "/computers/{id}/reload",
			summary: "Rebuild a computer's seat",
			about: "Whoever is using it is cut off, and gets a clean machine. A failed computer goes back in service.",
			reply: computer,
			run({ staff: { computers }, ids: { id } }) {
				computers.reload([id], computers.consequences([id], "reload"));
				return shown(computers.get(id));
			},
		}),
		route({
			name: "deleteComputer",
			method: "DELETE",
			path: "/computers/{id}",
			summary: "Delete a computer",
			about: "A reservation that is running on it goes on to its end.",
			reply: named("Evacuation", z.object(evacuation)),
			run: ({ staff: { computers }, ids: { id } }) =>
				told(computers.delete([id], computers.consequences([id], "delete"))),
		}),
	],
};
