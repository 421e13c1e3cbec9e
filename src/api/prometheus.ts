import { Counter, collectDefaultMetrics, Gauge, Registry } from "prom-client";
import { addCounts, addFigures, NOTHING } from "../lab/reports/figures.js";
import type { Reports } from "../lab/reports/reports.js";
import { version } from "../package.js";
import { SECOND } from "../time/clock.js";

/** A metric's one value, or its values by their labels. */
type Samples = number | [labels: Record<string, string>, value: number][];

const ofProcess = new Registry();
collectDefaultMetrics({ register: ofProcess });
// Prometheus keeps the ending "_total" for counters, and these are gauges.
for (const what of ["handles", "requests", "resources"]) ofProcess.removeSingleMetric(`nodejs_active_${what}_total`);

/** The lab's figures and this process's, in Prometheus's text format. */
export async function exposition(reports: Reports): Promise<{ text: string; type: string }> {
	const registry = Registry.merge([ofProcess]);
	for (const [name, help, samples] of [...gauges(reports), ...counters(reports)]) {
		const labelled: Exclude<Samples, number> = typeof samples === "number" ? [[{}, samples]] : samples;
		// A metric with labels and no samples must have none, and not an unlabelled 0.
		const labelNames = Object.keys(labelled[0]?.[0] ?? { none: "" });
		const options = { name: `carrel_${name}`, help, labelNames, registers: [registry] };
		const metric = name.endsWith("_total") ? new Counter(options) : new Gauge(options);
		for (const [labels, value] of labelled) metric.inc(labels, value);
	}
	return { text: await registry.metrics(), type: registry.contentType };
}

function gauges(reports: Reports): [name: string, help: string, Samples][] {
	const { inUse, queued, waitlisted, computers, images, hosts, failures } = reports.present();
	const imageSeats: Samples = images.map(({ image, inUse }) => [{ image: image.name }, inUse]);
	const hostsUp: Samples = hosts.map(({ name, problem }) => [{ host: name }, Number(problem === null)]);
	const hostComputers: Samples = hosts.map(({ name, computers }) => [{ host: name }, computers.length]);
	const hostSeats: Samples = hosts.flatMap(({ name, seats }) =>
		Object.entries(seats).map(([state, count]): [Record<string, string>, number] => [{ host: name, state }, count]),
	);
	return [
		["build_info", "The version of Carrel.", [[{ version }, 1]]],
		["seats_in_use", "Reservations that have begun, and whose seat is ready.", inUse],
		["seats_queued", "Reservations that have begun, and whose seat is not ready yet.", queued],
		["waitlist_length", "Places on the waitlist.", waitlisted],
		["computers_in_service", "Computers that can take reservations.", computers.inService],
		["computers_out_of_service", "Computers that are in maintenance, failed or out of reach.", computers.outOfService],
		["recent_seat_failures", "Seats that failed in the last 24 hours.", failures.count],
		["image_seats_in_use", "Seats in use, for each image that anyone has or waits for.", imageSeats],
		["host_up", "Whether a host passed its last check.", hostsUp],
		["host_computers", "A host's computers.", hostComputers],
		["host_seats", "A host's seats, by what they are doing.", hostSeats],
	];
}

/** These come from the statistics, and so do not start again with the process. */
function counters(reports: Reports): [name: string, help: string, Samples][] {
	const days = reports.history();
	const totals = days.reduce(addFigures, { ...NOTHING });
	const reasons = Object.entries(
		days.reduce((sum, day) => addCounts(sum, day.reasons), { full: 0 } as Record<string, number>),
	);
	return [
		["reservations_total", "Reservations that began, and have ended.", totals.reservations],
		["no_shows_total", "Reservations that ended because nobody connected.", totals.noShows],
		["failed_reservations_total", "Reservations that ended for want of a working seat.", totals.failed],
		["held_seconds_total", "The time for which reservations held seats.", totals.heldMs / SECOND],
		["readied_reservations_total", "Ended reservations that got a seat.", totals.readied],
		["ready_wait_seconds_total", "The time for which those waited for it.", totals.waitedMs / SECOND],
		["refusals_total", "Requests that were refused.", reasons.map(([reason, count]) => [{ reason }, count])],
	];
}
