import { CarrelError } from "../errors/carrel-error.js";
import type { Lab } from "../lab/lab.js";
import type { OpenSeat } from "../lab/seat-access.js";
import type { Backends } from "../machines/backends.js";
import { Connection, type Peer } from "./connection.js";
import { SeatPorts } from "./seat-ports.js";

const MOST_CONNECTIONS_PER_SEAT = 16;
const SEAT_CLOSED = "Your reservation has ended, or its machine has stopped or is rebooting.";

/** All open connections, whichever way they came in. */
export class Connections {
	readonly #open = new Set<Connection>();
	/** The names of the seats that somebody is in. */
	readonly #occupied = new Set<string>();

	constructor(
		private readonly lab: Lab,
		private readonly backends: Backends,
		/** Called when the last person has left a seat. It must not throw. */
		private readonly onLastLeft: (seat: OpenSeat) => void,
	) {}

	/** Lets a peer into a seat, which counts as claiming it. */
	admit(seat: OpenSeat, peer: Peer): Connection {
		const others = this.#to(seat);
		if (others.length >= MOST_CONNECTIONS_PER_SEAT) {
			const waiting = others.find(({ presence }) => presence === "away");
			if (!waiting) throw new CarrelError("too-many-connections");
			waiting.peer.cut("This shell was closed to make room for another connection.");
			waiting.close();
		}
		this.lab.seats.claim(seat);

		const ports = others[0]?.ports ?? new SeatPorts(seat, this.backends);
		const connection = new Connection(seat, peer, ports, (moved) => this.#recount(moved));
		this.#open.add(connection);
		this.#occupied.add(seat.name);
		return connection;
	}

	/** The peers by which a seat's user is in it, or expected back. On a server, other users have theirs. */
	peersIn(seat: OpenSeat): Peer[] {
		return this.#to(seat)
			.filter((one) => one.seat.userId === seat.userId)
			.map(({ peer }) => peer);
	}

	/** Whether somebody is in the seat with this name at this moment. */
	isOccupied(name: string): boolean {
		return this.#occupied.has(name);
	}

	/** Cuts the connections that would not be admitted now, and warns those whose end is near. */
	review(): void {
		const { seats } = this.lab;
		for (const connection of this.#open) {
			const { seat, peer } = connection;
			const reason = seats.isStillOpen(seat) ? peer.objection?.() : SEAT_CLOSED;
			const due = reason === undefined && seats.warningDue(seat);
			if (reason !== undefined) this.#cut(connection, reason);
			else if (due) connection.warn(due, () => seats.warningFor(seat));
		}
	}

	cutAll(reason: string): void {
		for (const connection of this.#open) this.#cut(connection, reason);
	}

	#cut(connection: Connection, reason: string): void {
		connection.peer.cut(reason);
		connection.close();
	}

	#to({ name }: OpenSeat): Connection[] {
		return [...this.#open].filter(({ seat }) => seat.name === name);
	}

	#recount(moved: Connection): void {
		const { seat, presence } = moved;
		if (presence === "gone") this.#open.delete(moved);
		if (presence === "here") {
			this.#occupied.add(seat.name);
			this.lab.seats.claim(seat);
		} else if (!this.#to(seat).some((other) => other.presence === "here") && this.#occupied.delete(seat.name)) {
			this.onLastLeft(seat);
		}
	}
}
