import { messageOf } from "../../errors/carrel-error.js";
import { MINUTE, SECOND } from "../../time/clock.js";
import type { RecordedPlace, WantedSource } from "../ledger.js";
import type { Fetching } from "../provisioner.js";
import { type Jobs, PATIENCE } from "./jobs.js";
import type { ReconcilerOptions } from "./reconciler.js";

const CHECK_AGAIN_AFTER = 20 * SECOND;
const TEND_HOST_EVERY = MINUTE;
/** There may be hundreds of them. */
const TEND_LAB_COMPUTER_EVERY = 5 * MINUTE;
const FETCH_AGAIN_AFTER = { urgent: 5 * SECOND, ahead: 5 * MINUTE };

/** What the reconciler does for a host, or a lab computer, as a whole. */
export class PlaceWork {
	/** The places that have been checked by this process, with the request by staff that the check answered. */
	readonly #checked = new Map<string, number | null>();

	constructor(
		private readonly options: ReconcilerOptions,
		private readonly jobs: Jobs,
	) {}

	/** Whether staff have asked for a check that has yet to be made. */
	isAskedFor({ place, testId }: RecordedPlace): boolean {
		return testId !== null && this.#checked.get(place.id) !== testId;
	}

	/** Checks a place that is new to this process or in doubt, and removes its orphans. */
	async tend(at: RecordedPlace): Promise<number> {
		const { ledger, backends, log } = this.options;
		const inDoubt = at.problem !== null || !this.#checked.has(at.place.id) || this.isAskedFor(at);
		if (inDoubt && !(await this.check(at))) return CHECK_AGAIN_AFTER;

		const provisioner = await backends(at.place);
		const existing = await this.jobs
			.inTime(PATIENCE.question, (signal) => provisioner.list(signal))
			.catch((error: unknown) => {
				this.doubt(at);
				throw error;
			});
		// A seat is recorded before it is made, so records read after the list miss none that is wanted.
		const recorded = new Set(existing.length > 0 ? ledger.seats().map(({ name }) => name) : []);
		for (const orphan of existing.filter((name) => !recorded.has(name))) {
			log.info({ seat: orphan, host: at.place.name }, "Removing a seat that no reservation holds");
			await this.jobs.inTime(PATIENCE.change, (signal) => provisioner.stop(orphan, null, signal));
		}
		return at.computerId === undefined ? TEND_HOST_EVERY : TEND_LAB_COMPUTER_EVERY;
	}

	/** Has a place checked soon, because a call to it has failed. */
	doubt({ place, problem }: RecordedPlace): void {
		if (problem === null && this.#checked.delete(place.id)) this.jobs.wake(place.id, "tend");
	}

	/** Checks a place now, records the result, and says whether it is well. */
	async check(at: RecordedPlace): Promise<boolean> {
		const { ledger, backends } = this.options;
		const outcome = await this.jobs
			.inTime(PATIENCE.question, async (signal) => (await backends(at.place)).check(signal))
			.then(
				(findings = "") => ({ findings }),
				(error: unknown) => ({ problem: messageOf(error) }),
			);
		this.jobs.closing.throwIfAborted();
		this.#checked.set(at.place.id, at.testId);
		ledger.checked(at, outcome);
		return "findings" in outcome;
	}

	/** Gets a source onto a host. That may take any time, for as long as it makes progress. */
	async fetch(wanted: WantedSource): Promise<number> {
		const { ledger, backends, log } = this.options;
		const { at, source, origin } = wanted;
		const provisioner = await backends(at.place);
		const exporter = origin && (await backends(origin));
		let reported = performance.now();
		try {
			await this.jobs.inTime(PATIENCE.silentFetch, async (signal, putOff) => {
				const progress: Fetching["progress"] = (fraction) => {
					if (signal.aborted) return;
					putOff();
					if (performance.now() - reported < SECOND / 2) return;
					reported = performance.now();
					ledger.fetching(wanted, fraction === undefined ? null : Math.min(99, Math.floor(fraction * 100)));
				};
				const copy = exporter?.exportSource?.bind(exporter, source, signal);
				await provisioner.fetch?.({ source, progress, copy }, signal);
			});
		} catch (err) {
			this.jobs.closing.throwIfAborted();
			log.warn({ err, source, host: at.place.name }, "A host could not get an image");
			ledger.fetched(wanted, messageOf(err));
			this.doubt(at);
			return FETCH_AGAIN_AFTER[wanted.urgent ? "urgent" : "ahead"];
		}
		ledger.fetched(wanted, null);
		return 0;
	}
}
