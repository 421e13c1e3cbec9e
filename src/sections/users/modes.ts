import { z } from "zod";
import { adminLevel, permitted } from "../../web/access.js";
import { confirmed, edited } from "../../web/editing.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry } = workspace("users", permitted("lookUpUsers", "manageUsers"));
const managing = workspace("users", permitted("manageUsers"));

const admins = workspace("users", adminLevel("full"));

const id = z.number();
const relink = z.object({ id, affiliationId: id, login: z.string() });
const invitationIds = z.array(z.string());

export const modes = defineModes({
	users: { ...entry, nav: "Users" },
	user: entry,
	newUser: managing.entry,
	addUser: managing.once,
	saveUser: { ...managing.once, data: edited },
	setDisabled: { ...managing.action, data: z.object({ id, disabled: z.boolean() }) },
	confirmReset: { ...managing.page, data: id },
	invite: { ...managing.once, data: id },
	invitations: { ...managing.page, data: invitationIds },
	exportInvitations: { ...managing.page, data: invitationIds },
	removeSecondFactor: { ...managing.once, data: id },
	exportUser: { ...admins.page, data: id },
	confirmErase: { ...admins.page, data: id },
	erase: { ...admins.once, data: confirmed },
	viewAs: { ...admins.action, data: id },
	relinkForm: { ...admins.page, data: id },
	planRelink: { ...admins.action, data: id },
	confirmRelink: { ...admins.page, data: relink },
	relink: { ...admins.once, data: z.object({ wanted: relink, seen: z.array(z.string()) }) },
});
