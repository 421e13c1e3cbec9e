import type { Attribute, Permission, Privilege } from "../../db/schema/index.js";

/** What something is called on pages and in the audit, and what it allows. */
export interface Term {
	label: string;
	meaning: string;
}

export const privileges: Record<Privilege, Term> = {
	imageCheckOut: { label: "Reserve", meaning: "Reserve what is available here" },
	serverCheckOut: { label: "Servers", meaning: "Reserve any of one’s environments as a named server, of any length" },
	imageAdmin: { label: "Images", meaning: "Reserve, add images, and edit those that are editable here" },
	computerAdmin: { label: "Computers", meaning: "Add computers, and edit those that are editable here" },
	scheduleAdmin: { label: "Schedules", meaning: "Add schedules, and edit those that are editable here" },
	groupAdmin: { label: "Groups", meaning: "Add user groups and resource groups" },
	nodeAdmin: { label: "Nodes", meaning: "Rename, move and delete this node, and add nodes below it" },
	userGrant: { label: "Grant", meaning: "Give users and groups the rights that one holds here" },
	resourceGrant: { label: "Attach", meaning: "Attach resource groups here" },
};

export const attributes: Record<Attribute, Term> = {
	available: { label: "Available", meaning: "Can be reserved by those who may reserve here" },
	administer: { label: "Editable", meaning: "Can be edited by those who manage that kind of resource here" },
	manageGroup: { label: "Members", meaning: "They can also change what is in the group" },
	manageMapping: { label: "Mapping", meaning: "They can also change which images run on which computers" },
};

export const flags = {
	cascade: { label: "Cascade", meaning: "The ticks in this row also hold at all nodes below" },
	block: { label: "Block", meaning: "This row inherits nothing from above, here or below" },
} satisfies Record<string, Term>;

export type Flag = keyof typeof flags;

export const permissions: Record<Permission, Term> = {
	lookUpUsers: { label: "Look up users", meaning: "See anyone's groups, rights and reservations" },
	manageUsers: { label: "Manage users", meaning: "Add, invite, disable and reset anyone who is not staff" },
	manageReservations: { label: "Manage all reservations", meaning: "See, extend and end anyone's" },
	setLimits: { label: "Set any limits", meaning: "Give their groups higher limits than their own" },
	viewAudit: { label: "Read the audit", meaning: "See and export who changed what" },
	manageBlocks: { label: "Manage blocks", meaning: "Approve, refuse and change anyone's class bookings" },
	viewReports: { label: "See reports", meaning: "See the dashboard and the statistics" },
	postNotices: { label: "Post notices", meaning: "Schedule maintenance, and make announcements" },
	manageSyncedGroups: {
		label: "Manage synced groups",
		meaning: "Change course rolls and federated groups through VCL's API",
	},
	delegateFreely: {
		label: "Delegate freely",
		meaning: "Where they hold Grant, Attach or Nodes, also give and take rights that they lack, as in VCL",
	},
	anyLength: { label: "Reserve for any length", meaning: "Name any end, free of the limits on length" },
	stayUnattended: {
		label: "Stay unattended",
		meaning: "Through an API, reserve a seat that lasts with nobody connected",
	},
};

/** The keys of one of these tables, with their type. */
export function keysOf<Key extends string>(terms: Record<Key, Term>): Key[] {
	return Object.keys(terms) as Key[];
}

/** The labels of some terms, in the table's order. */
export function labelsOf<Key extends string>(terms: Record<Key, Term>, keys: readonly Key[]): string {
	return keysOf(terms)
		.filter((key) => keys.includes(key))
		.map((key) => terms[key].label)
		.join(", ");
}

/** The permissions that only widen what a user can do already, and make nobody staff. */
export const OWN_PERMISSIONS: Permission[] = ["anyLength", "stayUnattended", "delegateFreely"];
