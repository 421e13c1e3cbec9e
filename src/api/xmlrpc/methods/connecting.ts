import { isIPv4 } from "node:net";
import { html } from "hono/html";
import { nativeCommands } from "../../../gateway/native-clients.js";
import type { OpenSeat } from "../../../lab/seat-access.js";
import { type Call, decline, type Method } from "../method.js";
import { keyedById, type Struct, textOf, type Value } from "../values.js";
import { requestArgument } from "./requests.js";

const PORTS = { ssh: 22, rdp: 3389 };

/** The ids that VCL gives its own connect methods, and one for the browser. */
const IDS = { ssh: 1, rdp: 2, browser: 4 };

/** One way into a seat: the port inside it, the one to connect to, and HTML that says how. */
interface Way {
	kind: keyof typeof IDS;
	description: string;
	ports: [inner: number, outer: number];
	text: ReturnType<typeof html>;
}

interface Access {
	serverIP: string;
	user: string;
	password: string;
	ways: [Way, ...Way[]];
}

/** A seat that Carrel has built is reached through the gateway, or in the browser. */
function throughGateway({ home, gateway }: Call, seat: OpenSeat): Access {
	const { methods, username, password } = seat;
	const { ssh, rdp } = nativeCommands(seat, home, gateway.sshPort);
	const webPort = Number(home.port || (home.protocol === "https:" ? 443 : 80));
	const browser: Way = {
		kind: "browser",
		description: "Web browser",
		ports: [webPort, webPort],
		text: html`Sign in at <a href="${home.href}">${home.href}</a>, and press Connect.`,
	};
	const overSsh: Way = {
		kind: "ssh",
		description: "SSH",
		ports: [PORTS.ssh, gateway.sshPort],
		text: html`Run <code>${ssh}</code>, and give the password <code>${password}</code>.`,
	};
	const overRdp: Way = {
		kind: "rdp",
		description: "Remote Desktop through SSH",
		ports: [PORTS.rdp, gateway.sshPort],
		text: html`Run <code>${rdp.command}</code>, give the password <code>${password}</code>, and connect to <code>${rdp.address}</code>.`,
	};
	const serverIP = home.hostname.replace(/[[\]]/g, "");
	if (!methods.includes("ssh")) return { serverIP, user: username, password: "", ways: [browser] };
	return { serverIP, user: username, password, ways: methods.includes("rdp") ? [overSsh, overRdp] : [overSsh] };
}

/** Carrel makes no account on a computer that it only books, so its user brings their own. */
function direct({ user }: Call, { computer, image }: OpenSeat): Access {
	const [, host = computer.name, port] = /^\[?(.+?)\]?(?:(?<=\]|^[^:]*):(\d+))?$/.exec(computer.address) ?? [];
	const kind = ["windows", "osx"].includes(image.osType) ? "rdp" : "ssh";
	const way: Way = {
		kind,
		description: kind === "rdp" ? "Remote Desktop" : "SSH",
		ports: [PORTS[kind], Number(port ?? PORTS[kind])],
		text: html`${computer.connectionNotes || `Connect to ${host} with your own account.`}`,
	};
	return { serverIP: host, user: user.login.replace(/@.*/, ""), password: "", ways: [way] };
}

function describe({ kind, description, ports, text }: Way): [number, Value] {
	return [IDS[kind], { description, connecttext: String(text), connectports: [`TCP:${ports.join(":")}`] }];
}

/** How to get into a seat. */
export const connecting: Record<string, Method> = {
	getRequestConnectData(call, id, remoteIp): Struct {
		const { lab, user } = call;
		const firstPart = Number.parseInt(textOf(remoteIp), 10);
		if (!isIPv4(textOf(remoteIp)) || firstPart < 1 || firstPart > 223) decline(2, "That is not a host's IPv4 address.");
		const request = requestArgument(call, id);
		const seat = ["reserved", "inuse"].includes(request.state) && lab.seats.ifOpen(user, request.id);
		if (!seat) return { status: "notready" };
		lab.seats.arrive(user, request.id);
		const { ways, ...access } = request.live?.bookingOnly ? direct(call, seat) : throughGateway(call, seat);
		const connectMethods = keyedById(ways.map(describe));
		return { status: "ready", ...access, connectport: String(ways[0].ports[1]), connectMethods };
	},
};
