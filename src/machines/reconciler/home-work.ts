import type { Instant } from "../../time/clock.js";
import { DiskFull, type HomeInSeat } from "../homes/homes.js";
import type { RecordedSeat } from "../ledger.js";
import type { Provisioner } from "../provisioner.js";
import { type Jobs, PATIENCE } from "./jobs.js";
import type { ReconcilerOptions } from "./reconciler.js";

/** How often a last save is tried on a seat that is there and will not give up its files. */
const MOST_LAST_TRIES = 3;

const NO_ROOM =
	"The lab's own disk is full, so your latest changes are not saved yet. They are kept until there is room. Tell the people who run the lab.";
const GIVEN_UP = "Your machine did not answer when it was last stopped, so the latest changes in it may be missing.";

/** Moves users' homes into seats and back out. */
export class HomeWork {
	readonly #savedAt = new Map<string, Instant>();
	readonly #lastTries = new Map<string, number>();

	/** `pass` begins whatever work is due. */
	constructor(
		private readonly options: ReconcilerOptions,
		private readonly jobs: Jobs,
		private readonly pass: () => void,
	) {}

	/** Has a seat's home saved at its next inspection. */
	hurry(name: string): void {
		this.#savedAt.delete(name);
	}

	/** Puts a user's files into their seat, once the seat that they have just left has given up its own. */
	async fill(seat: RecordedSeat, provisioner: Provisioner): Promise<void> {
		const { ledger, homes, clock } = this.options;
		const home = inSeat(seat, provisioner);
		if (!home) return;
		const stopping = ledger.seats().filter(({ phase }) => phase === "stopping");
		for (const { name, at, home: other } of stopping.map((one) => ledger.seat(one.name))) {
			const same = other?.userId === home.userId && other.imageId === home.imageId && name !== home.seat;
			if (same && at.problem === null) await this.#letStop(name);
		}
		const problem = await this.jobs.inTime(PATIENCE.home, (signal) => homes.fill(home, signal));
		if (problem) ledger.homeSaved(home, { problem });
		this.#savedAt.set(home.seat, clock.now());
	}

	/**
	 * The seat's user can make this fail or hang, by leaving no room for another process. So that is not the
	 * host's failure, and a stop or a reboot does not wait for it.
	 */
	async saveIfDue(seat: RecordedSeat, provisioner: Provisioner, overtaken: AbortSignal): Promise<void> {
		const { clock, log, saveEvery } = this.options;
		const home = inSeat(seat, provisioner);
		if (!home || clock.now() < (this.#savedAt.get(home.seat) ?? -Infinity) + saveEvery) return;
		this.#savedAt.set(home.seat, clock.now());
		await this.#save(home, false, overtaken).catch((err: unknown) => {
			if (this.jobs.closing.aborted || overtaken.aborted) return;
			log.warn({ err, computer: seat.spec.computer.name }, "A home was not saved");
		});
	}

	/** Saves a home for the last time. It rejects, so that the seat is kept, for as long as there is hope. */
	async release(seat: RecordedSeat, provisioner: Provisioner): Promise<void> {
		const { ledger, homes, log } = this.options;
		const home = inSeat(seat, provisioner);
		if (!home) return;
		const isThere = (): Promise<string> =>
			this.jobs.inTime(PATIENCE.question, (signal) => provisioner.inspect(seat.state, signal));
		if ((await homes.isFilled(home)) && (await isThere()) === "running") {
			try {
				await this.jobs.inTime(PATIENCE.question, async (signal) => provisioner.endProcesses?.(seat.state, signal));
				await this.#save(home, true);
			} catch (err) {
				if (err instanceof DiskFull || this.jobs.closing.aborted) throw err;
				const tries = (this.#lastTries.get(home.seat) ?? 0) + 1;
				this.#lastTries.set(home.seat, tries);
				if (tries < MOST_LAST_TRIES) throw err;
				log.error({ err, computer: seat.spec.computer.name }, "A home's last changes are lost");
				ledger.homeSaved(home, { problem: GIVEN_UP });
			}
		}
		await homes.forget(home);
		this.#savedAt.delete(home.seat);
		this.#lastTries.delete(home.seat);
	}

	/** The job that a stopping seat is busy with may be an earlier one, after which its stop has yet to begin. */
	async #letStop(name: string): Promise<void> {
		await this.jobs.idle(name);
		this.pass();
		await this.jobs.idle(name);
	}

	async #save(home: HomeInSeat, last: boolean, cancel?: AbortSignal): Promise<void> {
		const { ledger, homes } = this.options;
		try {
			const report = await this.jobs.inTime(PATIENCE.home, (signal) => homes.save(home, { last, signal }), cancel);
			if (report) ledger.homeSaved(home, report);
		} catch (error) {
			if (error instanceof DiskFull) ledger.homeSaved(home, { problem: NO_ROOM });
			throw error;
		}
	}
}

function inSeat({ home, spec, state }: RecordedSeat, provisioner: Provisioner): HomeInSeat | undefined {
	const shell = provisioner.shell?.bind(provisioner);
	if (!home || !shell || spec.homeMb === null) return undefined;
	return { ...home, seat: spec.name, sizeMb: spec.homeMb, run: (command) => shell(state, { command }) };
}
