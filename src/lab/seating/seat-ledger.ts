import { and, eq, getTableColumns, sql } from "drizzle-orm";
import { remembered } from "../../collections.js";
import { prepared, write } from "../../db/connection.js";
import { computers, fetches, type Host, homes, hosts, reservations, seats } from "../../db/schema/index.js";
import { writeInTurn } from "../../db/write-queue.js";
import type { HomeClaim, HomeReport } from "../../machines/homes/homes.js";
import type { Failure, Ledger, RecordedPlace, RecordedSeat, WantedSource } from "../../machines/ledger.js";
import type { SeatPlan } from "../../machines/provisioner.js";
import { mendHeldSeats } from "../blocks/class-upkeep.js";
import { forgetChanged } from "../booking/bookings.js";
import type { RefusalLog } from "../booking/refusal-log.js";
import { catchUp } from "../catch-up.js";
import type { LabCore } from "../core.js";
import { found } from "../manage/authority.js";
import { type Machine, rulebookOf } from "../rulebook.js";
import { seatDueReservations } from "./assignment.js";
import { recordCapture } from "./captures.js";
import { failSeat, noteFailure } from "./failures.js";
import { recordAdmission, recordStart, recordStop } from "./milestones.js";
import { allPlaces, atComputer, trustsHostKey } from "./places.js";
import { advanceQueues, plannedSource, wantedSources } from "./queue.js";
import { tendSpares } from "./spares.js";

const allSeats = prepared((db) => db.select({ name: seats.name, phase: seats.phase, task: seats.task }).from(seats));

const seatNamed = prepared((db) =>
	db
		.select({
			...getTableColumns(seats),
			holder: { userId: reservations.userId, imageId: reservations.imageId, password: reservations.password },
		})
		.from(seats)
		.leftJoin(reservations, eq(reservations.id, seats.reservationId))
		.where(eq(seats.name, sql.placeholder("name"))),
);

/** The lab's side of the reconciler: what each turn in a seat's life means for its reservation. */
export class SeatLedger implements Ledger {
	/** For a check that staff have asked of a host with lab computers: those that have answered. */
	readonly #answered = new Map<string, Set<number>>();

	constructor(
		private readonly core: LabCore,
		private readonly refusals: RefusalLog,
	) {}

	advance(): void {
		forgetChanged(this.core.db);
		catchUp(this.core);
		mendHeldSeats(this.core);
		seatDueReservations(this.core);
		tendSpares(this.core);
		advanceQueues(this.core);
		this.refusals.save();
	}

	seats(): ReturnType<Ledger["seats"]> {
		return allSeats(this.core.db).all();
	}

	seat(name: string): RecordedSeat {
		const { db, sealer } = this.core;
		const { phase, task, state, computerId, holder, ...row } = found(seatNamed(db).get({ name }));
		const rules = rulebookOf(db);
		const computer = rules.computers.get(computerId) as Machine;
		const plan = row.plan as SeatPlan;
		const usesPassword = !plan.administered && rules.images.get(holder?.imageId ?? 0)?.connectMethods.includes("rdp");
		return {
			...{ name, phase, task, state },
			spec: { ...plan, name, computer: { id: computerId, name: computer.name } },
			at: atComputer(this.core, computer, rules),
			home: holder && plan.homeMb !== null ? { userId: holder.userId, imageId: holder.imageId } : null,
			password: usesPassword ? () => sealer.open(holder?.password ?? "") ?? "" : null,
		};
	}

	started(name: string, state: unknown): Promise<void> {
		return writeInTurn(this.core.db, () => recordStart(this.core, name, state));
	}

	admitted(name: string, account: string | null): Promise<void> {
		return writeInTurn(this.core.db, () => recordAdmission(this.core, name, account));
	}

	rebooted(name: string, state: unknown): void {
		const { db } = this.core;
		db.update(seats).set({ state, task: "admit" }).where(eq(seats.name, name)).run();
	}

	captured(name: string, outcome: { source: string } | { problem: string }): void {
		const { db } = this.core;
		write(db, () => {
			const seat = db.update(seats).set({ task: null }).where(eq(seats.name, name)).returning().get();
			if ("source" in outcome) recordCapture(this.core, seat, outcome.source);
			else noteFailure(this.core, seat, "capture", outcome.problem);
		});
	}

	failed(name: string, failure: Failure): void {
		failSeat(this.core, name, failure);
	}

	stopped(name: string): Promise<void> {
		return writeInTurn(this.core.db, () => recordStop(this.core, name));
	}

	homeSaved({ userId, imageId }: HomeClaim, report: Partial<HomeReport>): void {
		const { db, clock } = this.core;
		const set = report.bytes === undefined ? report : { ...report, changedAt: clock.now() };
		db.insert(homes)
			.values({ userId, imageId, ...set })
			.onConflictDoUpdate({ target: [homes.userId, homes.imageId], set })
			.run();
	}

	places(): RecordedPlace[] {
		return allPlaces(this.core);
	}

	checked({ hostId, computerId, testId }: RecordedPlace, outcome: { findings: string } | { problem: string }): void {
		const { db } = this.core;
		const { problem = null, findings = "" } = { problem: undefined, findings: undefined, ...outcome };
		const rules = rulebookOf(db);
		const host = rules.hosts.get(hostId);
		// The result of a check that began before staff changed the host says nothing about the host as it is now.
		if (!host || (host.testId ?? testId) !== testId) return;
		if (computerId !== undefined) {
			if (rules.computers.get(computerId)?.problem !== problem) {
				db.update(computers).set({ problem }).where(eq(computers.id, computerId)).run();
			}
			if (host.testId !== null) this.#noteAnswer(host, computerId);
		} else if (host.problem !== problem || host.findings !== findings || host.testId !== null) {
			db.update(hosts).set({ problem, findings, testId: null }).where(eq(hosts.id, hostId)).run();
		}
	}

	wantedSources(): WantedSource[] {
		return wantedSources(this.core);
	}

	fetching(wanted: WantedSource, percent: number | null): void {
		this.#noteFetch(wanted, { state: "fetching", percent, problem: "" });
	}

	fetched(wanted: WantedSource, problem: string | null): void {
		const { db } = this.core;
		write(db, () => {
			this.#noteFetch(wanted, { state: problem === null ? "done" : "failed", percent: null, problem: problem ?? "" });
			if (problem === null) return;
			const waiting = db
				.select({ name: seats.name })
				.from(seats)
				.innerJoin(computers, eq(computers.id, seats.computerId))
				.where(
					and(eq(seats.phase, "queued"), eq(computers.hostId, wanted.at.hostId), eq(plannedSource, wanted.source)),
				);
			for (const { name } of waiting.all()) this.failed(name, { kind: "start", detail: problem, blamed: false });
		});
	}

	/** Whether this is the SSH host key that is pinned for an address. The first one seen is pinned. */
	trusts(address: string, key: string): boolean {
		return trustsHostKey(this.core, address, key);
	}

	#noteAnswer({ id, testId }: Host, computerId: number): void {
		const request = `${id} ${testId}`;
		const answered = remembered(this.#answered, request, () => new Set<number>()).add(computerId);
		if (this.places().some((at) => at.hostId === id && !answered.has(at.computerId ?? 0))) return;
		this.#answered.delete(request);
		this.core.db.update(hosts).set({ testId: null }).where(eq(hosts.id, id)).run();
	}

	#noteFetch(
		{ at, source }: WantedSource,
		news: Pick<typeof fetches.$inferSelect, "state" | "percent" | "problem">,
	): void {
		const set = { ...news, at: this.core.clock.now() };
		this.core.db
			.insert(fetches)
			.values({ hostId: at.hostId, source, ...set })
			.onConflictDoUpdate({ target: [fetches.hostId, fetches.source], set })
			.run();
	}
}
