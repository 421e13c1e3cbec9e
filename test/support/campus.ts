import { write } from "../../src/db/connection.js";
import { Chance } from "../../src/demo/chance.js";
import { sampleVisits } from "../../src/demo/habits.js";
import { DAY, HOUR, WEEK } from "../../src/time/clock.js";
import { wallTimeAt } from "../../src/time/zones.js";
import { PASSWORD_HASH } from "./test-site.js";

export const CAMPUS = {
	users: 20_000,
	groups: 500,
	nodes: 1000,
	images: 300,
	computers: 2000,
	future: 5000,
	past: 200_000,
};

export const scaled = (times) =>
	Object.fromEntries(Object.entries(CAMPUS).map(([name, count]) => [name, count * times]));

/** Just enough for every list to have a full page of rows. */
export const SMALL_SITE = { users: 120, groups: 30, nodes: 90, images: 30, computers: 60, future: 150, past: 2000 };

const DEPARTMENTS = "Physics Chemistry Biology Mathematics Computing Economics Geography History Languages Music".split(
	" ",
);
const FIRST_NAMES = "Alex Bo Chris Dana Eli Fran Gil Hana Ira Jo Kim Lee Max Noor Oli Pat".split(" ");
const REFUSALS = ["full", "full", "closed", "too-many", "too-long"];
const ICONS = ["terminal", "code", "database", "chart", "flask", "pen"];

/**
 * Fills a new site with a sample college: departments, each with rooms of booking-only computers, and courses with
 * a teacher, students and an image. A tenth of the images are open to everyone. The sizes count the built-in rows.
 * The past is a year of terms and breaks, which a `Tallier` has yet to count.
 * Returns the users to look with, and an id of each kind of thing.
 */
export function fillCampus({ db, clock }, size = CAMPUS, seed = 1) {
	const chance = new Chance(seed);
	const random = (limit) => chance.below(limit);
	const pick = (things) => chance.pick(things);
	const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
	const statements = new Map();
	const insert = (table, row) => {
		const columns = Object.keys(row);
		const sql = `insert or ignore into ${table} (${columns.map((name) => `"${name}"`)}) values (${columns.map(() => "?")})`;
		if (!statements.has(sql)) statements.set(sql, db.$client.prepare(sql));
		return Number(statements.get(sql).run(Object.values(row)).lastInsertRowid);
	};
	const lacking = (table, wanted) => wanted - db.$client.prepare(`select count(*) from ${table}`).pluck().get();
	const grant = (node_id, holder, rights, cascade = 0) =>
		insert("grants", { node_id, ...holder, rights: JSON.stringify(rights), cascade });
	const attach = (node_id, group_id, cascade = 0) =>
		insert("attachments", { node_id, group_id, rights: '["available"]', cascade });
	const now = Math.floor(clock.now() / HOUR) * HOUR;

	return write(db, () => {
		const addUser = (login, more = {}) => {
			const names = {
				first_name: pick(FIRST_NAMES),
				last_name: `Sample${random(5000)}`,
				email: `${login}@example.edu`,
			};
			const id = insert("users", { affiliation_id: 1, login, ...names, created_at: now, ...more });
			insert("local_passwords", { user_id: id, hash: PASSWORD_HASH });
			return { id, login };
		};
		const admin = addUser("sample-admin", { admin_level: "full", first_name: "Sample", last_name: "Admin" });
		const teacher = addUser("sample-teacher", { first_name: "Sample", last_name: "Teacher" });
		const users = times(
			lacking("users", size.users),
			(index) => addUser(`student${String(index).padStart(5, "0")}`).id,
		);

		const schedules = times(30, (index) =>
			insert("schedules", {
				name: `Sample hours ${index + 1}`,
				time_zone: "Europe/Berlin",
				ranges:
					index % 3 === 0
						? JSON.stringify(times(5, (day) => [(day + 1) * 1440 + 480, (day + 1) * 1440 + 1200]))
						: "[[0,10080]]",
			}),
		);
		const departments = DEPARTMENTS.map((name) => ({ name, node: insert("nodes", { parent_id: 1, name }) }));
		const perRoom = Math.min(40, size.computers / 2);
		const rooms = times(Math.ceil(size.computers / perRoom), (index) => ({
			id: insert("resource_groups", { type: "computer", name: `Room ${index + 1}` }),
			schedule: schedules[(index + 1) % 30],
		}));
		const computers = times(lacking("computers", size.computers), (index) => {
			const room = rooms[Math.floor(index / perRoom)];
			const name = `room${rooms.indexOf(room) + 1}-pc${(index % perRoom) + 1}`;
			const id = insert("computers", { name, host_id: 2, schedule_id: room.schedule, memory_mb: pick([8192, 16_384]) });
			insert("resource_group_members", { group_id: room.id, resource_id: id });
			return id;
		});
		for (const room of rooms) attach(1, room.id, 1);

		const images = times(lacking("images", size.images), (index) => {
			const prettyname = `${DEPARTMENTS[index % 10]} desktop ${Math.floor(index / 10) + 1}`;
			const description = "A sample environment, with the software for its courses.";
			const id = insert("images", {
				name: `sample-${index}`,
				prettyname,
				description,
				icon: pick(ICONS),
				kind: "booking",
			});
			const revision = insert("image_revisions", { image_id: id, number: 1, production: 1, created_at: now });
			const group = insert("resource_groups", { type: "image", name: prettyname });
			insert("resource_group_members", { group_id: group, resource_id: id });
			for (let step = 0; step < 2; step++) {
				insert("mappings", { image_group_id: group, computer_group_id: rooms[(index + step) % rooms.length].id });
			}
			if (index < 29) attach(2, group);
			return { id, revision, group };
		});

		const courses = times(lacking("user_groups", size.groups), (index) => {
			const department = departments[index % 10];
			const name = `${department.name} ${101 + Math.floor(index / 10)}`;
			const owner = index < 3 ? teacher.id : pick(users);
			const group = insert("user_groups", { name, owner_id: owner });
			const node = insert("nodes", { parent_id: department.node, name });
			const image = images[index % images.length];
			const members = [users[index % users.length], ...times(size === SMALL_SITE ? 40 : 160, () => pick(users))];
			for (const user_id of members) insert("group_members", { user_id, group_id: group });
			grant(node, { group_id: group }, ["imageCheckOut"], 1);
			grant(node, { user_id: owner }, ["imageCheckOut", "nodeAdmin", "userGrant", "resourceGrant"], 1);
			attach(node, image.group, 1);
			return { group, node, image, members };
		});
		for (const department of departments)
			grant(department.node, { user_id: pick(users) }, ["imageAdmin", "groupAdmin", "userGrant"], 1);
		times(lacking("nodes", size.nodes), (index) =>
			insert("nodes", {
				parent_id: courses[index % courses.length].node,
				name: `Section ${Math.floor(index / courses.length) + 1}`,
			}),
		);

		// Each computer has one future reservation in each slot at most, so none overlap.
		const reserve = (index, start, more = {}) => {
			const course = index % 10 === 0 && index < 1000 ? courses[index % 3] : pick(courses);
			const user_id = index % 40 === 1 && index < 1200 ? users[0] : pick(course.members);
			const what = { user_id, image_id: course.image.id, revision_id: course.image.revision };
			insert("reservations", {
				...what,
				computer_id: computers[index % computers.length],
				start,
				end: start + HOUR,
				created_at: now,
				...more,
			});
			return what;
		};
		const slot = (index) => (1 + Math.floor(index / computers.length)) * DAY + (index % 10) * HOUR;
		const year = sampleVisits(chance, { count: size.past, days: 365, now, zone: "UTC" });
		for (const [index, { start, end, readyAt, endedAt, ending }] of year.entries()) {
			const { user_id, image_id } = reserve(index, start, { end, ready_at: readyAt, ended_at: endedAt, ending });
			if (index % 25 === 0) insert("refusals", { at: start, user_id, image_id, reason: pick(REFUSALS) });
		}
		times(size.future, (index) => reserve(index, now + slot(index)));
		times(size.past / 10, (index) =>
			insert("audit", {
				...{ at: now - (size.past / 10 - index) * 600_000, actor_id: admin.id, actor: admin.login, action: "changed" },
				...{
					subject_type: "computer",
					subject_id: computers[index % computers.length],
					subject: `room1-pc${(index % 30) + 1}`,
				},
				...{ before: '{"Memory":"8192"}', after: '{"Memory":"16384"}' },
			}),
		);

		// After the last reservation, so that their computers are free.
		const firstClass = now + (2 + Math.ceil(size.future / computers.length)) * DAY;
		const blocks = courses.slice(0, size.groups / 10).map((course, index) => {
			const dates = times(12, (week) => firstClass + week * WEEK + (index % 24) * HOUR);
			const wall = (instant) => wallTimeAt(instant, "UTC");
			const listed = dates.map((start) => ({
				date: wall(start).date,
				from: wall(start).time,
				to: wall(start + HOUR).time,
			}));
			const id = insert("blocks", {
				...{
					name: `Sample class ${index + 1}`,
					image_id: course.image.id,
					group_id: course.group,
					owner_id: teacher.id,
				},
				...{ seats: 20, status: "accepted", release_minutes: 15, time_zone: "UTC" },
				recurrence: JSON.stringify({ repeats: "list", dates: listed }),
			});
			const held = dates.map((start) => insert("block_times", { block_id: id, start, end: start + HOUR }));
			const seats = computers.slice(Math.floor(index / 24) * 20).slice(0, 20);
			for (const block_time_id of held)
				for (const computer_id of seats) insert("block_seats", { block_time_id, computer_id });
			return { id, time: held[0] };
		});

		const ids = {
			block: blocks[0].id,
			blockTime: blocks[0].time,
			user: users[0],
			group: courses[0].group,
			node: courses[0].node,
			image: images[0].id,
			computer: computers[0],
			schedule: schedules[0],
			resourceGroup: rooms[0].id,
		};
		return { admin, teacher, student: { id: users[0], login: "student00000" }, ids };
	});
}
