import { z } from "zod";
import { CONNECT_METHODS } from "../../../db/schema/index.js";
import { nativeCommands } from "../../../gateway/native-clients.js";
import { route } from "../route.js";
import { named } from "../values.js";

const ssh = named(
	"SshAccess",
	z.object({
		host: z.string(),
		port: z.int(),
		username: z.string(),
		password: z
			.string()
			.describe("It works until the reservation ends or its machine is replaced. So do your SSH keys."),
		fingerprint: z.string().describe("That of the host key."),
		command: z.string(),
	}),
);

const connection = named(
	"Connection",
	z.object({
		methods: z.array(z.enum(CONNECT_METHODS)).describe("The terminal and the desktop are on the site's pages."),
		ssh: ssh.nullable().describe("Null if the image has no SSH, or Carrel only books the computer."),
		computer: z.string(),
		notes: z.string().describe("How to reach a computer that Carrel only books."),
	}),
);

/** A POST, because asking counts as arriving at a computer that Carrel only books. */
export const connect = route({
	name: "connectToReservation",
	method: "POST",
	path: "/reservations/{id}/connect",
	summary: "Get what you need to connect",
	reply: connection,
	errors: ["not-ready", "reservation-over"],
	run({ lab, user, ids, gateway, absolute }) {
		const seat = lab.seats.forOwner(user, ids.id);
		lab.seats.arrive(user, ids.id);
		const { methods, username, password, computer } = seat;
		const site = new URL(absolute("/"));
		const access = {
			...{ host: site.hostname.replace(/[[\]]/g, ""), port: gateway.sshPort, username, password },
			fingerprint: gateway.fingerprint,
			command: nativeCommands(seat, site, gateway.sshPort).ssh,
		};
		const notes = computer.host.backend === "booking" ? computer.connectionNotes : "";
		return { methods, ssh: methods.includes("ssh") ? access : null, computer: computer.name, notes };
	},
});
