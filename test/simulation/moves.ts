import { HOUR, MINUTE } from "../../src/time/clock.js";
import { wallTimeAt } from "../../src/time/zones.js";

const someone = ({ chance, users }) => chance.pick(users);
const timing = ({ chance, clock }) => ({
	start: chance.below(3) > 0 ? "now" : clock.now() + (1 + chance.below(40)) * 15 * MINUTE,
	minutes: chance.pick([30, 60, 120, 240]),
});

/** Does something to a live reservation: mostly as its owner, and sometimes as someone else, who must be refused. */
const toReservation = (act) => (world) => {
	const row = world.chance.pick(world.sql("select * from reservations where ended_at is null"));
	if (!row) return;
	const user = world.chance.below(8) > 0 ? world.users.find(({ id }) => id === row.user_id) : someone(world);
	act(world, user, row);
	if (user.id !== row.user_id)
		throw new Error(`no access without a right: ${user.login} acted on another's reservation`);
};

function askFor(world, ask) {
	const [user, image] = [someone(world), world.chance.pick(world.images)];
	ask(user, image);
	if (user.disabled || (image !== 1 && !world.members.has(user)))
		throw new Error(`no access without a right: ${user.login} got image ${image}`);
}

/** What can happen in a step, each with its weight. A refusal is one of its outcomes. */
export const MOVES = {
	reserve: [30, (world) => askFor(world, (user, image) => world.lab.reservations.reserve(user, image, timing(world)))],
	wait: [8, (world) => askFor(world, (user, image) => world.lab.waitlist.join(user, image, timing(world)))],
	connect: [
		20,
		toReservation((world, user, { id }) => {
			const seat = world.lab.seats.forOwner(user, id);
			world.lab.seats.claim(seat);
			world.passwords.push(seat);
		}),
	],
	extend: [
		8,
		toReservation((world, user, { id }) => world.lab.reservations.extend(user, id, world.chance.pick([15, 60]))),
	],
	change: [4, toReservation((world, user, { id }) => world.lab.reservations.reschedule(user, id, timing(world)))],
	end: [6, toReservation((world, user, { id }) => world.lab.reservations.end(user, id))],
	restart: [
		3,
		toReservation((world, user, { id }) =>
			world.lab.reservations[world.chance.pick(["reboot", "reinstall"])](user, id),
		),
	],
	attend: [
		6,
		(world) => {
			const user = someone(world);
			const [time] = world.sql(
				'select id from block_times where "end" > ? and not skipped order by start',
				world.clock.now(),
			);
			world.lab.classes.attend(user, time?.id ?? 0);
			if (user.disabled || !world.members.has(user))
				throw new Error(`no access without a right: ${user.login} got a class's seat`);
		},
	],
	block: [
		2,
		(world) => {
			const start = world.clock.now() + (1 + world.chance.below(8)) * HOUR;
			const [from, to] = [start, start + 2 * HOUR].map((instant) => wallTimeAt(instant, "UTC"));
			const recurrence = { repeats: "list", dates: [{ date: from.date, from: from.time, to: to.time }] };
			const plan = {
				name: "Lab",
				imageId: world.images[1],
				groupId: world.group.id,
				seats: 1 + world.chance.below(3),
				timeZone: "UTC",
				recurrence,
			};
			const [block] = world.staff.blocks.list({ show: "current" }).items;
			if (block && world.chance.below(2) === 0) world.staff.blocks.change(block.id, plan);
			else if (block && world.chance.below(3) === 0) world.staff.blocks.cancel(block.id);
			else world.staff.blocks.request(plan);
		},
	],
	teach: [
		2,
		({ staff: { blocks }, chance }) => {
			const [running] = blocks.classrooms.running();
			if (chance.below(3) > 0) blocks.classrooms.extend(running?.id ?? 0, 30, running?.end);
			else blocks.classrooms.end(running?.id ?? 0);
		},
	],
	membership: [
		3,
		(world) => {
			const user = someone(world);
			world.staff.userGroups.setMember(world.group.id, user.id, !world.members.has(user));
			if (!world.members.delete(user)) world.members.add(user);
		},
	],
	disable: [
		2,
		(world) => {
			const user = world.users.find(({ disabled }) => disabled) ?? someone(world);
			world.staff.users.setDisabled(user.id, !user.disabled);
			user.disabled = !user.disabled;
		},
	],
	service: [
		3,
		({ staff: { computers, by }, chance }) => {
			const { id, state } =
				[...by.rules.computers.values()].find((one) => one.state !== "available") ??
				by.rules.computers.get(1 + chance.below(5));
			computers.changeSeveral(
				[id],
				{ state: state === "available" ? "maintenance" : "available" },
				computers.fingerprints([id]),
			);
		},
	],
	vanish: [2, ({ host, chance }) => host.seats.delete(chance.pick([...host.seats.keys()]))],
	stray: [1, ({ host }) => host.seats.set(`stray${host.step}`, 0)],
	crash: [2, (world) => world.restart()],
	"clock jumps ahead": [1, (world) => world.pass(world.chance.pick([180, 1500]))],
	"clock jumps back": [1, (world) => world.pass(-world.chance.pick([1, 10, 60]))],
};
