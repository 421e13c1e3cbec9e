import { Chance } from "../../src/demo/chance.js";

const METHODS = ["check", "start", "inspect", "stop", "list", "endProcesses"];

/** A back end that is slow, fails and lies, as often as `trouble` says. What it does depends on the seed and the step alone. */
export class WaywardHost {
	/** By name: the computer of each seat that really exists. */
	seats = new Map();
	/** The seats that may exist for all that Carrel has been told: it has asked for them, and has not heard that they are gone. */
	unconfirmed = new Map();
	/** In percent. */
	trouble = 0;
	step = 0;
	offences = [];
	mischief = new Set();
	#delayed = [];

	constructor(private seed) {}

	/** Goes on to the next step, and lets the calls that have waited long enough go on. */
	advance() {
		this.step++;
		const isDue = ({ until }) => until <= this.step || this.trouble === 0;
		for (const { resolve } of this.#delayed.filter(isDue)) resolve();
		this.#delayed = this.#delayed.filter((call) => !isDue(call));
	}

	/** Does `work`, unless it fails before, fails after, or claims to have done it. */
	async #call(method, computerId, signal, work, lie = work) {
		const chance = new Chance(this.seed * 7919 + this.step * 1009 + computerId * 31 + METHODS.indexOf(method));
		const mood = chance.below(100) < this.trouble ? chance.pick(["slow", "fails", "fails late", "lies"]) : "well";
		this.mischief.add(`${method} ${mood}`);
		if (mood === "slow")
			await new Promise((resolve) => this.#delayed.push({ until: this.step + 1 + chance.below(3), resolve }));
		signal?.throwIfAborted();
		if (mood === "fails") throw new Error("A sample fault.");
		const result = mood === "lies" ? lie() : work();
		if (mood === "fails late") throw new Error("A sample fault, after the work was done.");
		return result;
	}

	#computerOf = (name) => this.unconfirmed.get(name) ?? this.seats.get(name) ?? 0;

	check = (signal) => this.#call("check", 0, signal, () => undefined);

	async start({ name, computer }, signal) {
		const before = [...this.unconfirmed].find(([other, id]) => id === computer.id && other !== name);
		if (before) this.offences.push(`computer ${computer.id} got a new seat before its last was wiped`);
		this.unconfirmed.set(name, computer.id);
		await this.#call(
			"start",
			computer.id,
			signal,
			() => this.seats.set(name, computer.id),
			() => {},
		);
		return { name };
	}

	inspect({ name }, signal) {
		const says = (isThere) => () => (this.seats.has(name) === isThere ? "running" : "gone");
		return this.#call("inspect", this.#computerOf(name), signal, says(true), says(false));
	}

	async stop(name, _state, signal) {
		await this.#call(
			"stop",
			this.#computerOf(name),
			signal,
			() => this.seats.delete(name),
			() => {},
		);
		this.unconfirmed.delete(name);
	}

	endProcesses = ({ name }, signal) => this.#call("endProcesses", this.#computerOf(name), signal, () => {});

	list = (signal) =>
		this.#call(
			"list",
			0,
			signal,
			() => [...this.seats.keys()],
			() => [],
		);
}
