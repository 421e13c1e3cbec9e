import { expect } from "vitest";
import { bookingsOf } from "../../src/lab/booking/bookings.js";

const none = (promise, breaches) => expect(breaches, promise).toEqual([]);

/** What must hold after every step, whatever the host does. */
export function checkAlways(world) {
	const { lab, users, host, entered } = world;
	const now = world.clock.now();
	const holds = world.sql('select computer_id, start, "end" from holds order by 1, 2');
	none(
		"no double booking",
		holds.filter(
			(hold, index) => holds[index + 1]?.computer_id === hold.computer_id && holds[index + 1].start < hold.end,
		),
	);
	const remembered = bookingsOf(world.site.db, [1, 2, 3, 4, 5]).flatMap((one) =>
		one.holds.toSorted((a, b) => a.start - b.start),
	);
	expect(
		remembered.map(({ computerId, start, end }) => ({ computer_id: computerId, start, end })),
		"memory agrees with the database",
	).toEqual(holds);

	const seated = world.sql("select reservations.* from seats join reservations on reservations.id = reservation_id");
	const isOpenTo = (row, user) => row?.user_id === user.id && !user.disabled && row.ended_at === null && now < row.end;
	for (const row of seated) {
		for (const user of users.filter(({ id }) => id === row.user_id || id % 4 === host.step % 4)) {
			const seat = lab.seats.ifOpen(user, row.id);
			if (!seat) continue;
			expect(isOpenTo(row, user), "no access without a right").toBe(true);
			expect(entered.get(seat.name) ?? row.id, "no seat is given again unwiped").toBe(row.id);
			entered.set(seat.name, row.id);
		}
	}
	const works = ({ username, password }) => lab.seats.forPassword(username, password) !== undefined;
	const isCurrent = ({ reservationId, userId }) =>
		isOpenTo(
			seated.find(({ id }) => id === reservationId),
			users.find(({ id }) => id === userId),
		);
	none(
		"no access without a right",
		world.passwords
			.slice(-6)
			.filter((seat) => works(seat) && !isCurrent(seat))
			.map(({ username }) => username),
	);
	none("no seat is given again unwiped", host.offences);
	none("nothing is stuck", world.sql('select id from reservations where ended_at is null and "end" <= ?', now));
	none("the reconciler meets no error of its own", world.errors);
}

/** What must hold once the host has been well for a while. */
export function checkWhenCalm(world) {
	const now = world.clock.now();
	const seats = world.sql("select name, phase, task from seats");
	none(
		"nothing is stuck",
		seats.filter(({ phase, task }) => phase !== "running" || task !== null),
	);
	const waiting =
		"select id from reservations where ended_at is null and ready_at is null and coalesce(unseated_at, start) < ?";
	none("nothing is stuck", world.sql(waiting, now - 10 * 60_000));
	none("nothing is stuck", world.sql("select id from waitlist where until < ?", now - 60_000));
	none(
		"nothing is stuck",
		world.sql('select id from block_times join block_seats on id = block_time_id where "end" < ?', now),
	);
	expect([...world.host.seats.keys()].sort(), "no orphan").toEqual(seats.map(({ name }) => name).sort());
}
