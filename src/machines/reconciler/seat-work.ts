import { messageOf } from "../../errors/carrel-error.js";
import { SECOND } from "../../time/clock.js";
import type { RecordedSeat } from "../ledger.js";
import { ImageFault, type Provisioner } from "../provisioner.js";
import type { HomeWork } from "./home-work.js";
import { type Jobs, PATIENCE } from "./jobs.js";
import type { PlaceWork } from "./place-work.js";
import type { ReconcilerOptions } from "./reconciler.js";

const INSPECT_EVERY = 10 * SECOND;

/** What a seat needs next. A capture goes ahead even if its reservation has ended meanwhile. */
export function stepOf({
	phase,
	task,
}: Pick<RecordedSeat, "phase" | "task">): "start" | "admit" | "watch" | "reboot" | "capture" | "stop" {
	if (task === "capture") return task;
	if (phase === "running") return task ?? "watch";
	return phase === "stopping" ? "stop" : "start";
}

/** The steps of a seat's life. Each can be cut short at any point, and is then done again. */
export class SeatWork {
	/** Seats whose start was attempted and not recorded. Something may be left of that attempt. */
	readonly #interrupted: Set<string>;

	constructor(
		private readonly options: ReconcilerOptions,
		private readonly jobs: Jobs,
		private readonly places: PlaceWork,
		private readonly homes: HomeWork,
	) {
		const starting = options.ledger.seats().filter((seat) => seat.phase === "starting");
		this.#interrupted = new Set(starting.map(({ name }) => name));
	}

	/** Takes a seat's next step, and resolves to how long that step should rest. */
	async step(name: string, overtaken: AbortSignal): Promise<number> {
		const seat = this.options.ledger.seat(name);
		try {
			return (await this[stepOf(seat)](seat, await this.options.backends(seat.at.place), overtaken)) ?? 0;
		} catch (error) {
			this.places.doubt(seat.at);
			throw error;
		}
	}

	private async start(seat: RecordedSeat, provisioner: Provisioner): Promise<void> {
		const { spec } = seat;
		let state: unknown;
		try {
			if (this.#interrupted.has(spec.name)) await this.#wipe(seat, provisioner);
			this.#interrupted.add(spec.name);
			state = await this.jobs.inTime(provisioner.reboot ? PATIENCE.boot : PATIENCE.change, (signal) =>
				provisioner.start(spec, signal),
			);
		} catch (error) {
			return this.#failedToStart(seat, error);
		}
		await this.options.ledger.started(spec.name, state);
		this.#interrupted.delete(spec.name);
	}

	/** Makes a started seat its user's own. */
	private async admit(seat: RecordedSeat, provisioner: Provisioner): Promise<void> {
		const { state, password } = seat;
		let account: string | undefined;
		try {
			await this.homes.fill(seat, provisioner);
			if (password) {
				account = await this.jobs.inTime(PATIENCE.change, async (signal) =>
					provisioner.setPassword?.(state, password(), signal),
				);
			}
		} catch (error) {
			return this.#failedToStart(seat, error);
		}
		await this.options.ledger.admitted(seat.spec.name, account ?? null);
	}

	private async watch(
		seat: RecordedSeat,
		provisioner: Provisioner,
		overtaken: AbortSignal,
	): Promise<number | undefined> {
		if (!(await this.#isRunning(seat, provisioner))) return this.#lost(seat, "The seat was no longer running.");
		await this.homes.saveIfDue(seat, provisioner, overtaken);
		return Math.min(INSPECT_EVERY, this.options.saveEvery);
	}

	private async reboot(seat: RecordedSeat, provisioner: Provisioner): Promise<void> {
		if (!(await this.#isRunning(seat, provisioner))) return this.#lost(seat, "The seat was no longer running.");
		let { state } = seat;
		if (provisioner.reboot) {
			await this.homes.release(seat, provisioner);
			try {
				state = await this.jobs.inTime(PATIENCE.boot, async (signal) => provisioner.reboot?.(seat.state, signal));
			} catch (error) {
				this.jobs.closing.throwIfAborted();
				return this.#lost(seat, `It did not come back from a reboot. ${messageOf(error)}`);
			}
		} else {
			await this.jobs.inTime(PATIENCE.change, async (signal) => provisioner.endProcesses?.(seat.state, signal));
		}
		this.options.ledger.rebooted(seat.spec.name, state);
	}

	private async capture({ spec, state }: RecordedSeat, provisioner: Provisioner): Promise<void> {
		const outcome = await this.jobs
			.inTime(PATIENCE.capture, async (signal) => {
				if (!provisioner.capture) throw new Error("This host cannot capture.");
				return { source: await provisioner.capture(state, spec.name, signal) };
			})
			.catch((error: unknown) => ({ problem: messageOf(error) }));
		this.jobs.closing.throwIfAborted();
		this.options.ledger.captured(spec.name, outcome);
	}

	private async stop(seat: RecordedSeat, provisioner: Provisioner): Promise<void> {
		await this.homes.release(seat, provisioner);
		await this.#wipe(seat, provisioner);
		this.#interrupted.delete(seat.spec.name);
		await this.options.ledger.stopped(seat.spec.name);
	}

	#wipe({ spec, state }: RecordedSeat, provisioner: Provisioner): Promise<void> {
		return this.jobs.inTime(PATIENCE.change, (signal) => provisioner.stop(spec.name, state, signal));
	}

	async #isRunning({ state }: RecordedSeat, provisioner: Provisioner): Promise<boolean> {
		return (await this.jobs.inTime(PATIENCE.question, (signal) => provisioner.inspect(state, signal))) === "running";
	}

	#lost({ spec }: RecordedSeat, detail: string): undefined {
		this.options.log.warn({ computer: spec.computer.name }, "A seat has vanished");
		this.options.ledger.failed(spec.name, { kind: "lost", detail, blamed: true });
	}

	/** The computer is to blame unless the image is, or the whole host. */
	async #failedToStart({ spec, at }: RecordedSeat, err: unknown): Promise<void> {
		this.jobs.closing.throwIfAborted();
		this.options.log.warn({ err, computer: spec.computer.name }, "A seat did not start");
		const blamed = !(err instanceof ImageFault) && (await this.places.check(at));
		this.options.ledger.failed(spec.name, { kind: "start", detail: messageOf(err), blamed });
	}
}
