import { counted } from "../../../time/words.js";
import type { Method } from "../method.js";
import { Fault } from "../values.js";
import { basics } from "./basics.js";
import { blockMethods } from "./blocks.js";
import { booking } from "./booking.js";
import { captureMethods } from "./captures.js";
import { connecting } from "./connecting.js";
import { endings } from "./endings.js";
import { memberMethods } from "./members.js";
import { nodeMethods } from "./nodes.js";
import { oneClickMethods } from "./one-clicks.js";
import { privilegeMethods } from "./privileges.js";
import { requestMethods } from "./requests.js";
import { resourceGroupMethods } from "./resource-groups.js";
import { userGroupMethods } from "./user-groups.js";

const tables: Record<string, Method>[] = [
	...[basics, booking, requestMethods, connecting, endings, oneClickMethods],
	...[userGroupMethods, memberMethods, resourceGroupMethods, nodeMethods, privilegeMethods],
	...[blockMethods, captureMethods],
];

/** Every method, by its full name. */
export const methods = new Map(
	tables.flatMap((table) => Object.entries(table)).map(([name, method]) => [`XMLRPC${name}`, method]),
);

/** Throws unless there is such a method, and this many arguments are enough for it. */
export function methodNamed(name: string, given: number): Method {
	const method = methods.get(name);
	if (!method) throw new Fault("unknownMethod", `There is no method called ${name.slice(0, 100)}.`);
	const needed = method.length - 1;
	if (given < needed) throw new Fault("badArguments", `${name} needs ${counted(needed, "argument")}.`);
	return method;
}

/** Whether a method changes nothing, and so need not wait for the write lock. Fetching a seat's details claims it. */
export function isReading(name: string): boolean {
	return /^XMLRPC(get(?!RequestConnectData)|test|affiliations|nodeExists)/.test(name);
}
